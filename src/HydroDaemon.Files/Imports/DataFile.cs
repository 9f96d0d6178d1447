using System.Text.RegularExpressions;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Files.Imports;

/// <summary>What a file of data holds.</summary>
/// <param name="Zone">The one in which its times were read.</param>
internal sealed record DataFile(
    string File,
    string Format,
    string Zone,
    IReadOnlyList<FoundSeries> Series,
    IReadOnlyList<string> Notes
)
{
    public int HeaderLine { get; init; } = 1;

    /// <summary>Those that a column's name points to: by all of it, or else by its words. Without one, all that have values.</summary>
    public List<FoundSeries> FindSeries(string? column)
    {
        var words = Words(column ?? "");
        Func<FoundSeries, bool>[] tests = column is null
            ? [one => one.Samples.Length > 0 || one.Fault is not null, _ => true]
            :
            [
                one => Words(one.Name).SequenceEqual(words),
                one => one.Aliases.Any(alias => Words(alias).SequenceEqual(words)),
                one => words.Length > 0 && !words.Except(one.Aliases.Prepend(one.Name).SelectMany(Words)).Any(),
            ];
        var found = tests
            .Select(test => Series.Where(test).OrderBy(one => one.IsSecondary).ToList())
            .FirstOrDefault(list => list.Count > 0)
            ?? (
                Series.Count == 0
                    ? []
                    : throw Error(
                        $"there is no column '{column}'. {Spelling.Suggest(column!, Series.Select(one => one.Name))}"
                    )
            );
        return found.Find(one => one.Fault is not null)?.Fault is { } fault ? throw fault : found;
    }

    public FoundSeries SelectSeries(string? column)
    {
        var found = FindSeries(column);
        found = found.FindAll(one => one.Samples.Length > 0);
        return found is [var first, ..] && (found.Count == 1 || (!first.IsSecondary && found[1].IsSecondary)) ? first
            : found.Count == 0
                ? throw Error(
                    $"{(column is null ? "the file" : $"'{column}'")} has no values. {string.Join(' ', Notes.Where(_ => Series.Count == 0))}".Trim()
                )
            : throw Error(
                $"{(column is null ? "the file has several columns" : $"several columns fit '{column}'")}. Name one with --column "
                    + $"(column in a case or an upload): {string.Join(", ", found.Take(40).Select(one => one.Name))}{(found.Count > 40 ? ", …" : ".")}"
            );
    }

    // A sign counts, since SRL+ is not SRL-.
    private static string[] Words(string text) =>
        Regex
            .Matches(text.Normalize().ToUpperInvariant(), @"[\p{L}\d]+([-+](?![\p{L}\d]))?|[∅%]")
            .Select(match => match.Value)
            .ToArray();

    private InputException Error(string cause) => new(File, HeaderLine, cause);
}
