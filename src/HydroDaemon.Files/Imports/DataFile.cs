using System.Text.RegularExpressions;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Files.Imports;

/// <summary>The series that a file holds, from which a user picks by the name of a column.</summary>
/// <param name="File">The name by which messages call the file.</param>
/// <param name="Format">The publisher and the kind of file, such as "SMARD table".</param>
/// <param name="Zone">The zone in which its times were read.</param>
/// <param name="Notes">Tells the user what was assumed or left out.</param>
internal sealed partial record DataFile(
    string File,
    string Format,
    string Zone,
    IReadOnlyList<FoundSeries> Series,
    IReadOnlyList<string> Notes
)
{
    // A message stays readable even if a file has thousands of series.
    private const int MaxListedNames = 40;

    /// <summary>The line that a message about the columns points to.</summary>
    public int HeaderLine { get; init; } = 1;

    /// <summary>
    /// Finds the series that fit a column's name, secondary ones last. Refuses them if one has a fault.
    /// </summary>
    /// <param name="column">A name or some of its words, or null for all series that have values.</param>
    public List<FoundSeries> FindSeries(string? column)
    {
        if (Series.Count == 0)
        {
            return [];
        }

        var matches = column is null ? ListSeriesWithContent() : MatchByName(column);
        var ordered = matches.OrderBy(series => series.IsSecondary).ToList();
        foreach (var series in ordered)
        {
            if (series.Fault is not null)
            {
                throw series.Fault;
            }
        }

        return ordered;
    }

    /// <summary>Returns the one series with values that a column's name means. Refuses none, and several.</summary>
    public FoundSeries SelectSeries(string? column)
    {
        var candidates = FindSeries(column).FindAll(series => series.Samples.Length > 0);
        if (candidates.Count == 0)
        {
            throw CreateNoValuesError(column);
        }

        var isUnambiguous = candidates.Count == 1 || candidates.Count(series => !series.IsSecondary) == 1;
        if (!isUnambiguous)
        {
            throw CreateSeveralColumnsError(column, candidates);
        }

        return candidates[0];
    }

    /// <summary>Leaves out the empty series, unless all are empty.</summary>
    private IReadOnlyList<FoundSeries> ListSeriesWithContent()
    {
        var withContent = Series.Where(series => series.Samples.Length > 0 || series.Fault is not null).ToList();
        return withContent.Count > 0 ? withContent : Series;
    }

    private List<FoundSeries> MatchByName(string column)
    {
        var words = SplitIntoWords(column);
        Func<FoundSeries, string[], bool>[] rulesFromStrictToLoose = [HasName, HasAlias, HasAllWords];
        foreach (var rule in rulesFromStrictToLoose)
        {
            var matches = Series.Where(series => rule(series, words)).ToList();
            if (matches.Count > 0)
            {
                return matches;
            }
        }

        var suggestion = Spelling.Suggest(column, Series.Select(series => series.Name));
        throw CreateError($"there is no column '{column}'. {suggestion}");
    }

    private static bool HasName(FoundSeries series, string[] words) => SplitIntoWords(series.Name).SequenceEqual(words);

    private static bool HasAlias(FoundSeries series, string[] words) =>
        series.Aliases.Any(alias => SplitIntoWords(alias).SequenceEqual(words));

    private static bool HasAllWords(FoundSeries series, string[] words)
    {
        var ownWords = series.Aliases.Prepend(series.Name).SelectMany(SplitIntoWords).ToHashSet();
        return words.Length > 0 && ownWords.IsSupersetOf(words);
    }

    private static string[] SplitIntoWords(string text) =>
        [.. NameWord().Matches(text.Normalize().ToUpperInvariant()).Select(match => match.Value)];

    private InputException CreateNoValuesError(string? column)
    {
        var subject = column is null ? "the file" : $"'{column}'";

        // The notes of a file without any series say why it has none.
        var reason = Series.Count == 0 ? string.Join(' ', Notes) : "";
        return CreateError($"{subject} has no values. {reason}".Trim());
    }

    private InputException CreateSeveralColumnsError(string? column, List<FoundSeries> candidates)
    {
        var problem = column is null ? "the file has several columns" : $"several columns fit '{column}'";
        var names = string.Join(", ", candidates.Take(MaxListedNames).Select(series => series.Name));
        var ending = candidates.Count > MaxListedNames ? ", …" : ".";
        return CreateError($"{problem}. Name one with --column (column in a case or an upload): {names}{ending}");
    }

    private InputException CreateError(string cause) => new(File, HeaderLine, cause);

    /// <summary>
    /// Matches <c>WIND</c>, <c>2024</c>, <c>%</c> and <c>SRL+</c>, whose sign tells it from <c>SRL-</c>.
    /// </summary>
    [GeneratedRegex(@"[\p{L}\d]+([-+](?![\p{L}\d]))?|[∅%]")]
    private static partial Regex NameWord();
}
