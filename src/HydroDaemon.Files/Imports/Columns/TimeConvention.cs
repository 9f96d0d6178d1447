using HydroDaemon.Files.Imports.Layouts;
using HydroDaemon.Files.Imports.Times;
using HydroDaemon.Planning.Cases;
using NodaTime;

namespace HydroDaemon.Files.Imports.Columns;

/// <summary>
/// Decides what a table's times mean: which zone they are in, and whether they start or end an interval.
/// </summary>
internal sealed class TimeConvention
{
    private readonly List<string> notes = [];

    public TimeConvention(Table table, CollectedColumns columns, FileHints hints, DateTimeZone defaultZone)
    {
        var timelines = columns.Groups.ConvertAll(group => group.Times);

        var statedZone = hints.TimeZone ?? FindZoneOfFile(table, columns);
        Zone = statedZone ?? defaultZone;
        HasLocalTimes = timelines.Exists(times => times.NeedsZone);
        if (statedZone is null && HasLocalTimes)
        {
            notes.Add($"The file names no time zone, so its times are read as {Zone.Id}.");
        }

        StampsEnd = hints.StampsEnd ?? (timelines.Exists(RunLikeEnds) || IsHeadedAsEnd(table.Layout));
        if (StampsEnd && !table.Layout.Time.HasPeriodNumbers)
        {
            notes.Add("Each time is read as the end of its interval.");
        }

        if (!StampsEnd && hints.StampsEnd is null && timelines.Exists(RunHourlyToMidnight))
        {
            var howToSpecify = FileHints.DescribeHowToSpecify("stamps", "end");
            notes.Add($"The times run from 1:00 to 0:00, and are read as starts. Are they ends? {howToSpecify}");
        }
    }

    /// <summary>The zone in which local times are read.</summary>
    public DateTimeZone Zone { get; }

    /// <summary>Whether any time lacks an offset from UTC, so that <see cref="Zone"/> matters.</summary>
    public bool HasLocalTimes { get; }

    /// <summary>Whether each time is the end of its interval.</summary>
    public bool StampsEnd { get; }

    /// <summary>Tells the user what was assumed.</summary>
    public IReadOnlyList<string> Notes => notes;

    private static DateTimeZone? FindZoneOfFile(Table table, CollectedColumns columns)
    {
        if (columns.ZoneInCells is not null)
        {
            return DateTimeZoneProviders.Tzdb[columns.ZoneInCells];
        }

        return ZoneDetector.DetectZone(table.Layout) ?? table.Publisher.FindZone(table.Layout);
    }

    /// <summary>Whether the times run up to 24:00, or in steps of under an hour from, say, 0:15 to 0:00.</summary>
    private static bool RunLikeEnds(Timeline times) =>
        times.RunsToHour24 || times.StepToMidnight < NodaConstants.SecondsPerHour;

    // Hours from 1:00 to 0:00 prove nothing, since the starts of whole UTC days look the same in CET.
    private static bool RunHourlyToMidnight(Timeline times) => times.StepToMidnight == NodaConstants.SecondsPerHour;

    private static bool IsHeadedAsEnd(TableLayout layout)
    {
        var time = layout.Time;
        return time.End is null && TimeHeadings.NamesAnEnd(layout.Header.GetHeading(time.TimeOfDay ?? time.Date));
    }
}
