using HydroDaemon.Files.Imports.Times.Stamps;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Files.Imports.Times;

/// <summary>Finds how long each row of a series lasts, and how many rows are absent.</summary>
/// <remarks>
/// A row lasts until its stated end, or else for the series' resolution at that point, but never beyond the next row.
/// The resolution follows the steps between rows, so a file may go from hours to quarter hours. What is left of a
/// longer step is a gap.
/// </remarks>
internal sealed class RowIntervals
{
    // The step of a row that has no neighbour on that side.
    private const long NoStep = long.MaxValue;

    // So many steps at the start of a series are searched for its first resolution.
    private const int MaxInitialSteps = 50;

    // Three equal steps make a finer resolution. A coarser one must also hold this many steps later, since a few long
    // steps in a row may just be gaps.
    private const int StepsToConfirmCoarserResolution = 8;

    // Steps from the length of spring's short day on are calendar units, and vary: 31 days are 10.7 % more than 28.
    private const long MinCalendarStep = 23 * Seconds.PerHour;
    private const double CalendarStepTolerance = 0.11;
    private const int MinDaysPerMonth = 28;
    private const double MeanDaysPerMonth = 30.4;

    // This keeps the count of missing intervals within an int.
    private const double MaxAbsentRows = 1e9;

    private readonly long[] instants;
    private readonly List<int> orderedRows;
    private readonly DateTimeZone zone;
    private readonly bool timesAreEnds;

    // The seconds that each row lasts, by its position in orderedRows.
    private readonly long[] lengths;
    private double absentRows;

    /// <param name="instants">The Unix time of each row.</param>
    /// <param name="orderedRows">The rows that count, in the order of time. No two have the same time.</param>
    /// <param name="timesAreEnds">Whether a row's time is the end of its interval.</param>
    /// <param name="lengthOfSingleRow">The resolution of a series that has no step to show it.</param>
    public RowIntervals(
        List<RowTime> rows,
        long[] instants,
        List<int> orderedRows,
        DateTimeZone zone,
        bool timesAreEnds,
        long lengthOfSingleRow
    )
    {
        this.instants = instants;
        this.orderedRows = orderedRows;
        this.zone = zone;
        this.timesAreEnds = timesAreEnds;
        lengths = new long[orderedRows.Count];
        MeasureRows(rows, FindInitialResolution() ?? lengthOfSingleRow);
    }

    /// <summary>Gives the values of a column their intervals.</summary>
    /// <param name="values">The value in each row. NaN is a gap.</param>
    public ColumnSamples CreateSamples(List<double> values)
    {
        var samples = new Sample[orderedRows.Count(row => !double.IsNaN(values[row]))];
        var sampleCount = 0;
        for (var position = 0; position < orderedRows.Count; position++)
        {
            var row = orderedRows[position];
            if (double.IsNaN(values[row]))
            {
                continue;
            }

            var start = timesAreEnds ? instants[row] - lengths[position] : instants[row];
            samples[sampleCount] = new Sample(start, start + lengths[position], values[row]);
            sampleCount++;
        }

        var emptyCells = orderedRows.Count - samples.Length;
        return new ColumnSamples(samples, Missing: (int)Math.Min(absentRows, MaxAbsentRows) + emptyCells);
    }

    /// <summary>The first step that comes twice in a row, or else the shortest one. Null if there is no step.</summary>
    private long? FindInitialResolution()
    {
        long? shortest = null;
        var stepCount = Math.Min(orderedRows.Count - 1, MaxInitialSteps);
        for (var position = 0; position < stepCount; position++)
        {
            var step = GetStepAfter(position);
            if (AreAlike(step, GetStepAfter(position + 1)))
            {
                return step;
            }

            shortest = Math.Min(shortest ?? step, step);
        }

        return shortest;
    }

    private void MeasureRows(List<RowTime> rows, long initialResolution)
    {
        var resolution = initialResolution;
        for (var position = 0; position < orderedRows.Count; position++)
        {
            // A row whose time is its end fills the step before it.
            var row = orderedRows[position];
            var stepPosition = timesAreEnds ? position - 1 : position;
            var step = GetStepAfter(stepPosition);
            if (rows[row].StatedLength > 0)
            {
                resolution = Math.Min(step, rows[row].StatedLength);
                lengths[position] = resolution;
            }
            else if (AreAlike(step, resolution) || StartsNewResolution(stepPosition, resolution))
            {
                resolution = step;
                lengths[position] = step;
            }
            else
            {
                lengths[position] = Math.Min(step, MeasureOnCalendar(instants[row], resolution));
            }

            if (step != NoStep)
            {
                absentRows += Math.Round((double)(step - lengths[position]) / lengths[position]);
            }
        }
    }

    private bool StartsNewResolution(int position, long resolution)
    {
        var step = GetStepAfter(position);
        if (!AreAlike(step, GetStepAfter(position + 1)) || !AreAlike(step, GetStepAfter(position + 2)))
        {
            return false;
        }

        return step < resolution || AreAlike(step, GetStepAfter(position + StepsToConfirmCoarserResolution));
    }

    /// <summary>The seconds from the row at a position to the next one.</summary>
    private long GetStepAfter(int position)
    {
        if (position < 0 || position + 1 >= orderedRows.Count)
        {
            return NoStep;
        }

        return instants[orderedRows[position + 1]] - instants[orderedRows[position]];
    }

    private static bool AreAlike(long step, long other)
    {
        if (step == NoStep)
        {
            return false;
        }

        var shorter = Math.Min(step, other);
        var tolerance = shorter >= MinCalendarStep ? CalendarStepTolerance * shorter : 0;
        return Math.Abs(step - other) <= tolerance;
    }

    /// <summary>The true length of a resolution at a row's time, since days and months differ in length.</summary>
    private long MeasureOnCalendar(long instant, long resolution)
    {
        if (resolution < MinCalendarStep)
        {
            return resolution;
        }

        var direction = timesAreEnds ? -1 : 1;
        var days = (int)Math.Round((double)resolution / Stamp.SecondsPerDay);
        var local = Instant.FromUnixTimeSeconds(instant).InZone(zone).LocalDateTime;
        var otherEnd =
            days >= MinDaysPerMonth
                ? local.PlusMonths(direction * (int)Math.Round(days / MeanDaysPerMonth))
                : local.PlusDays(direction * days);
        return Math.Abs(zone.AtLeniently(otherEnd).ToInstant().ToUnixTimeSeconds() - instant);
    }
}
