namespace HydroDaemon.Files.Imports;

/// <summary>What was understood of a file: what <c>import --json</c> prints, and what an upload answers.</summary>
/// <param name="Series">The series in the file's own units.</param>
internal sealed record ImportReport(
    string File,
    string Format,
    string TimeZone,
    IReadOnlyList<SeriesSummary> Series,
    IReadOnlyList<string> Notes
)
{
    public ImportStatus Status { get; init; }

    /// <summary>The id by which the stored values can be withdrawn.</summary>
    public string? Id { get; init; }

    /// <summary>The values as the daemon's series takes them.</summary>
    public SeriesSummary? Into { get; init; }

    /// <summary>Why the values look implausible, so that they are stored only by force.</summary>
    public string? Doubt { get; init; }

    /// <param name="shown">Those of the file's series that the report is about.</param>
    public static ImportReport Create(DataFile file, IReadOnlyList<FoundSeries> shown)
    {
        List<string> notes = [.. file.Notes];
        if (shown.Any(series => series.IsForecast))
        {
            notes.Add("It holds forecasts, which a daemon takes as such.");
        }

        if (shown.Any(IsMovedToMidnight))
        {
            notes.Add("Daily means have the time of their noon. In a series they count from midnight.");
        }

        return new ImportReport(file.File, file.Format, file.Zone, [.. shown.Select(SummarizeSeries)], notes);
    }

    private static SeriesSummary SummarizeSeries(FoundSeries series) =>
        SeriesSummary.Create(series.Name, series.Unit, series.Samples, series.Missing);

    private static bool IsMovedToMidnight(FoundSeries series) =>
        series.IsStampedAtNoon && series.Samples.Length > 0 && series.Values.Start != series.Samples[0].Time.Start;
}
