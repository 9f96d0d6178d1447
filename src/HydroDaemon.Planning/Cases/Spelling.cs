namespace HydroDaemon.Planning.Cases;

/// <summary>Guesses which known name a user meant by a misspelt one. Letter case is ignored throughout.</summary>
internal static class Spelling
{
    // Bounds the work of an edit distance, since a name may be any text that a user sent.
    private const int MaxComparedLength = 100;

    // A longer list of names would bury the error message that it follows.
    private const int MaxListedNames = 24;

    // One or two letters are part of too many names to point to any of them.
    private const int MinFragmentLength = 3;

    // Two typos can turn a shorter name into another word altogether.
    private const int MinLengthForTwoTypos = 7;

    /// <summary>
    /// Writes the advice that follows an error about an unknown name: which name may have been meant, and which names
    /// there are. It is empty if no name is alike and there are too many to list.
    /// </summary>
    public static string Suggest(string name, IEnumerable<string> known)
    {
        var knownNames = known.Distinct().ToList();
        if (knownNames.Count == 0)
        {
            return "There is none.";
        }

        var sentences = new List<string>();
        var guess = GuessIntendedName(name, knownNames);
        if (guess is not null)
        {
            sentences.Add($"Did you mean '{guess}'?");
        }

        var listRepeatsGuess = guess is not null && knownNames.Count == 1;
        if (knownNames.Count <= MaxListedNames && !listRepeatsGuess)
        {
            sentences.Add($"Known: {string.Join(", ", knownNames)}.");
        }

        return string.Join(' ', sentences);
    }

    /// <summary>
    /// Tells whether a name is at most one typo away from a known one, or two if the known one is long.
    /// </summary>
    public static bool IsNearMatch(string name, string known)
    {
        var maxTypos = known.Length >= MinLengthForTwoTypos ? 2 : 1;
        return name.Length < MaxComparedLength && EditDistance(name, known) <= maxTypos;
    }

    /// <summary>
    /// Prefers a name that is a typo away, then one that contains what was typed, and then one that differs in at most
    /// half of the typed letters.
    /// </summary>
    private static string? GuessIntendedName(string name, List<string> knownNames)
    {
        var typed = name[..Math.Min(name.Length, MaxComparedLength)];
        var nearest = knownNames.MinBy(known => EditDistance(typed, known))!;

        // A single letter is one typo away from any other, which says nothing.
        if (typed.Length > 1 && IsNearMatch(name, nearest))
        {
            return nearest;
        }

        var containing = knownNames.Find(known => known.Contains(typed, StringComparison.OrdinalIgnoreCase));
        if (containing is not null && typed.Length >= MinFragmentLength)
        {
            return containing;
        }

        return 2 * EditDistance(typed, nearest) <= typed.Length ? nearest : null;
    }

    /// <summary>Counts the letters that must be inserted, deleted or replaced to turn one text into another.</summary>
    /// <remarks>
    /// This is Levenshtein's distance. With d(i, j) the distance between the first i letters of a and the first j of b,
    /// d(i, j) = min(d(i−1, j) + 1, d(i, j−1) + 1, d(i−1, j−1) + [a(i) ≠ b(j)]). One row of d is kept, and overwritten
    /// from left to right.
    /// </remarks>
    private static int EditDistance(string first, string second)
    {
        var a = first.ToUpperInvariant();
        var b = second.ToUpperInvariant();
        var row = Enumerable.Range(0, b.Length + 1).ToArray();
        for (var i = 1; i <= a.Length; i++)
        {
            var aboveLeft = row[0];
            row[0] = i;
            for (var j = 1; j <= b.Length; j++)
            {
                var above = row[j];
                var byDeletingOrInserting = Math.Min(above, row[j - 1]) + 1;
                var byReplacing = aboveLeft + (a[i - 1] == b[j - 1] ? 0 : 1);
                row[j] = Math.Min(byDeletingOrInserting, byReplacing);
                aboveLeft = above;
            }
        }

        return row[^1];
    }
}
