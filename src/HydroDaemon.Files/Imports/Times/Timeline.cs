using HydroDaemon.Files.Imports.Times.Stamps;
using HydroDaemon.Planning.Cases;
using NodaTime;

namespace HydroDaemon.Files.Imports.Times;

/// <summary>Collects the times of a series' rows as they were written, and turns them into intervals.</summary>
/// <remarks>
/// That has to wait for the last row, since only all rows together show the resolution, the order of a doubled hour,
/// and whether the times are starts or ends.
/// </remarks>
/// <param name="countsQuarters">Whether the heading says that numbered periods are quarter hours.</param>
internal sealed class Timeline(Sheet sheet, bool countsQuarters)
{
    private readonly List<RowTime> rows = [];

    // Either every row has a period number, or none has.
    private readonly List<double> periodNumbers = [];

    // The ends that name their season, such as "02:00 CET", by row.
    private readonly Dictionary<int, Moment> endsWithSeason = [];

    private bool hasTimeOfDay;
    private bool hasHour0;
    private bool hasHour24;

    /// <summary>Whether the times run up to 24:00 and never start at 0:00, so that each is an interval's end.</summary>
    public bool RunsToHour24 => hasHour24 && !hasHour0;

    /// <summary>
    /// The seconds between rows, if local times start one such step after midnight and stop at a midnight.
    /// That is how the ends of intervals look when they cover whole days.
    /// </summary>
    public long? StepToMidnight
    {
        get
        {
            if (rows is not [var first, var second, .., var last])
            {
                return null;
            }

            if (first.Time.IsAbsolute || first.StatedLength > 0 || periodNumbers.Count > 0)
            {
                return null;
            }

            var step = second.Time.Seconds - first.Time.Seconds;
            var startsAfterOneStep = step > 0 && first.Time.Seconds % Stamp.SecondsPerDay == step;
            var stopsAtMidnight = last.Time.Seconds % Stamp.SecondsPerDay == 0;
            return startsAfterOneStep && stopsAtMidnight ? step : null;
        }
    }

    /// <summary>Whether some time is local.</summary>
    public bool NeedsZone { get; private set; }

    /// <summary>Whether the rows were refused because two had the same time and different values.</summary>
    public bool HasConflict { get; private set; }

    /// <param name="periodNumber">The number of the row's period within its date, where the table numbers them.</param>
    public void Add(in Stamp stamp, int line, double? periodNumber)
    {
        if (stamp.End is { Fold: not Fold.Unknown } end)
        {
            endsWithSeason[rows.Count] = end;
        }

        if (periodNumber is { } number)
        {
            periodNumbers.Add(number);
        }

        rows.Add(new RowTime(stamp.Start, line, GetStatedLength(stamp)));
        hasTimeOfDay |= stamp.TimeOfDay is not null || periodNumber is not null;
        hasHour0 |= stamp.TimeOfDay == 0;
        hasHour24 |= stamp.TimeOfDay == Stamp.SecondsPerDay;
        NeedsZone |= !stamp.Start.IsAbsolute;
    }

    /// <summary>Gives each value its interval, in the order of time. It uses up the rows, so call it once.</summary>
    /// <param name="columns">For each column, the value in each row. NaN is a gap.</param>
    /// <param name="stampsEnd">Whether a row's time is the end of its interval.</param>
    /// <param name="getTimeText">Gives the time in a line as it was written, for messages.</param>
    public ColumnSamples[] CreateSamples(
        List<List<double>> columns,
        DateTimeZone zone,
        bool stampsEnd,
        Func<int, string> getTimeText
    )
    {
        if (periodNumbers.Count > 0)
        {
            new NumberedPeriods(periodNumbers, countsQuarters).AddToDates(rows, zone);
        }

        // The last day of a month stands for that month.
        var hasMonthEnds = !hasTimeOfDay && rows.Count > 1 && rows.TrueForAll(IsLastDayOfMonth);
        if (hasMonthEnds)
        {
            MoveToEndOfDay();
        }

        // A row that states its end has its start as its time.
        var timesAreEnds = (stampsEnd || hasMonthEnds) && !rows.Exists(row => row.StatedLength > 0);
        var instants = new LocalTimeResolver(rows, endsWithSeason, zone, timesAreEnds).ResolveAll();
        RefuseValuesAtNonexistentTimes(instants, columns, zone, getTimeText);

        var orderedRows = SortAndMergeRows(instants, columns, getTimeText);
        var lengthOfSingleRow = hasTimeOfDay ? Seconds.PerHour : Stamp.SecondsPerDay;
        var intervals = new RowIntervals(rows, instants, orderedRows, zone, timesAreEnds, lengthOfSingleRow);
        return [.. columns.Select(intervals.CreateSamples)];
    }

    /// <summary>The seconds between the digits of a row's start and end, or 0 if it has no usable end.</summary>
    private static int GetStatedLength(in Stamp stamp)
    {
        if (stamp.End is not { } end || end.IsAbsolute != stamp.Start.IsAbsolute)
        {
            return 0;
        }

        // An end such as 23:59:59 or 23:59 means the full hour.
        var length = end.Seconds - stamp.Start.Seconds;
        if ((length + 1) % Seconds.PerMinute == 0)
        {
            length += 1;
        }
        else if ((length + Seconds.PerMinute) % Seconds.PerQuarterHour == 0)
        {
            length += Seconds.PerMinute;
        }

        return length is > 0 and < RowTime.MaxLength ? (int)length : 0;
    }

    private static bool IsLastDayOfMonth(RowTime row) =>
        Seconds.ToLocalDateTime(row.Time.Seconds + Stamp.SecondsPerDay).Day == 1;

    private void MoveToEndOfDay()
    {
        for (var row = 0; row < rows.Count; row++)
        {
            var start = rows[row].Time;
            var end = start with { Seconds = start.Seconds + Stamp.SecondsPerDay };
            rows[row] = rows[row] with { Time = end };
        }
    }

    /// <summary>
    /// Tables often keep an empty row for the hour that spring skips. A value there shows a wrong zone.
    /// </summary>
    private void RefuseValuesAtNonexistentTimes(
        long[] instants,
        List<List<double>> columns,
        DateTimeZone zone,
        Func<int, string> getTimeText
    )
    {
        for (var row = 0; row < rows.Count; row++)
        {
            if (instants[row] != RowTime.Nonexistent || !HasValue(columns, row))
            {
                continue;
            }

            var line = rows[row].Line;
            if (rows[row].Time.Seconds == RowTime.Nonexistent)
            {
                throw sheet.CreateError(line, $"'{getTimeText(line)}' is beyond the end of its day in {zone.Id}.");
            }

            var remedy = FileHints.DescribeHowToSpecify("timeZone", "UTC, or UTC+1 for winter time all year");
            throw sheet.CreateError(
                line,
                $"'{getTimeText(line)}' does not exist in {zone.Id}, where the clock jumps. {remedy}"
            );
        }
    }

    private static bool HasValue(List<List<double>> columns, int row) =>
        columns.Exists(values => !double.IsNaN(values[row]));

    /// <summary>Lists the rows in the order of time. Rows with the same time are merged into one of them.</summary>
    private List<int> SortAndMergeRows(long[] instants, List<List<double>> columns, Func<int, string> getTimeText)
    {
        var orderedRows = new List<int>(rows.Count);
        foreach (var row in SortByTime(instants))
        {
            if (instants[row] == RowTime.Nonexistent)
            {
                continue;
            }

            if (orderedRows.Count > 0 && instants[orderedRows[^1]] == instants[row])
            {
                MergeRow(row, orderedRows[^1], columns, getTimeText);
            }
            else
            {
                orderedRows.Add(row);
            }
        }

        return orderedRows;
    }

    private static int[] SortByTime(long[] instants)
    {
        var order = Enumerable.Range(0, instants.Length).ToArray();

        // Most files are in order already.
        if (order.Any(row => row > 0 && instants[row] < instants[row - 1]))
        {
            Array.Sort((long[])instants.Clone(), order);
        }

        return order;
    }

    /// <summary>Fills the gaps of a row from one that repeats its time, unless the two contradict each other.</summary>
    private void MergeRow(int repeat, int keptRow, List<List<double>> columns, Func<int, string> getTimeText)
    {
        // A gap contradicts nothing: the difference is then NaN.
        if (columns.Exists(values => Math.Abs(values[keptRow] - values[repeat]) > 0))
        {
            HasConflict = true;
            var firstLine = Math.Min(rows[repeat].Line, rows[keptRow].Line);
            var secondLine = Math.Max(rows[repeat].Line, rows[keptRow].Line);
            throw sheet.CreateError(
                secondLine,
                $"'{getTimeText(secondLine)}' is also in line {firstLine}, with another value."
            );
        }

        foreach (var values in columns)
        {
            if (!double.IsNaN(values[repeat]))
            {
                values[keptRow] = values[repeat];
            }
        }
    }
}
