using System.Diagnostics.CodeAnalysis;
using System.Text.RegularExpressions;
using HydroDaemon.Files.Imports.Layouts;
using HydroDaemon.Planning.Cases;
using NodaTime;

namespace HydroDaemon.Files.Imports;

/// <summary>What a publisher's tables leave unsaid. Whatever a file or the user does say counts more.</summary>
/// <param name="Name">The name that a report shows.</param>
internal sealed partial record Publisher(string Name)
{
    /// <summary>
    /// A regular expression that finds the publisher's words in the first rows of a table, or in the start of a JSON
    /// document. Each row is a line with tabs between its cells, and case is ignored.
    /// </summary>
    [StringSyntax(StringSyntaxAttribute.Regex)]
    public required string Signature { get; init; }

    /// <summary>The zone of local times.</summary>
    public string? Zone { get; init; }

    /// <summary>The zone of tables that have only dates, if it is not <see cref="Zone"/>.</summary>
    public string? ZoneOfDays { get; init; }

    /// <summary>Whether 03/04/2025 is in April.</summary>
    public bool IsDayFirst { get; init; }

    public char? DecimalMark { get; init; }

    public string? Unit { get; init; }

    /// <summary>Whether the mean of a day has the time of its noon.</summary>
    public bool StampsDaysAtNoon { get; init; }

    /// <summary>Whether other tables follow the series, each under a line that starts with <c>#</c>.</summary>
    public bool EndsAtComment { get; init; }

    /// <summary>Whether a series is one of those that come with a download of the day-ahead price.</summary>
    public static bool IsSecondarySeries(string seriesName) => SecondarySeriesName().IsMatch(seriesName);

    public bool HasSignatureIn(string text) =>
        Regex.IsMatch(text, Signature, RegexOptions.IgnoreCase | RegexOptions.Multiline);

    public DateTimeZone? FindZone(TableLayout layout)
    {
        var name = ZoneOfDays is not null && layout.IsDaily ? ZoneOfDays : Zone;
        return name is null ? null : FileHints.FindZone(name);
    }

    /// <summary>Matches in <c>price sequence 2</c> and <c>Intraday Price</c>.</summary>
    [GeneratedRegex("sequence [2-9]|intraday", RegexOptions.IgnoreCase)]
    private static partial Regex SecondarySeriesName();
}
