namespace HydroDaemon.Planning.Cases;

/// <summary>Helps with a name that is not known.</summary>
internal static class Spelling
{
    /// <summary>A sentence that points to a known name that is alike, and lists them if they are few.</summary>
    public static string Suggest(string name, IEnumerable<string> known)
    {
        var names = known.Distinct().ToList();
        if (names.Count == 0)
        {
            return "There is none.";
        }

        var typed = name[..Math.Min(name.Length, 100)].ToUpperInvariant();
        var nearest = names.MinBy(n => Distance(typed, n.ToUpperInvariant()))!;
        var meant =
            IsNearMatch(name, nearest) && typed.Length > 1
                ? nearest
                : names.Find(n => typed.Length > 2 && n.Contains(typed, StringComparison.OrdinalIgnoreCase))
                    ?? (2 * Distance(typed, nearest.ToUpperInvariant()) <= typed.Length ? nearest : null);
        var list =
            names.Count > 24 || (names.Count == 1 && meant is not null) ? "" : $" Known: {string.Join(", ", names)}.";
        return ((meant is null ? "" : $"Did you mean '{meant}'?") + list).Trim();
    }

    /// <summary>Whether a name is one or two slips away from another.</summary>
    public static bool IsNearMatch(string name, string known) =>
        name.Length < 100 && Distance(name.ToUpperInvariant(), known.ToUpperInvariant()) <= (known.Length > 6 ? 2 : 1);

    // Levenshtein's distance, one row at a time.
    private static int Distance(string a, string b)
    {
        var row = Enumerable.Range(0, b.Length + 1).ToArray();
        foreach (var letter in a)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= b.Length; j++)
            {
                (diagonal, row[j]) = (
                    row[j],
                    Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (letter == b[j - 1] ? 0 : 1))
                );
            }
        }

        return row[^1];
    }
}
