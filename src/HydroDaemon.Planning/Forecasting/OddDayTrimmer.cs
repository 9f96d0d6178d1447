using HydroDaemon.Planning.Forecasting.Factors;

namespace HydroDaemon.Planning.Forecasting;

/// <summary>Cuts back single days that stand far out from both of their neighbours, so that none rules a fit.</summary>
/// <remarks>
/// It works on y = log(value + shift). A day's excess is how far y lies outside the range of its two neighbours, and
/// <see cref="RedescendingInfluence"/> limits that to a margin. The margin is the change from one day to the next that
/// the series exceeds once in a hundred days. A shift that lasts for two days is left whole. The first and
/// the last day take the two nearest days as their neighbours.
/// </remarks>
internal sealed class OddDayTrimmer
{
    private const int DaysWithNeighbours = 3;
    private const int DaysPerLargeChange = 100;

    // An odd day makes two large changes, and must not set its own margin in a short history.
    private const int MinLargeChanges = 2;

    // A series that hardly moves may still do so by this much.
    private const double MinMargin = 0.1;

    private readonly ShiftedLogarithm logarithm;
    private readonly double margin;

    public OddDayTrimmer(DailyValues days, ShiftedLogarithm logarithm)
    {
        this.logarithm = logarithm;
        var logs = days.Values.Where(double.IsFinite).Select(logarithm.Of).ToList();
        var changes = logs.Zip(logs.Skip(1), (before, after) => Math.Abs(after - before)).OrderDescending().ToList();
        var largeChanges = Math.Max(MinLargeChanges, changes.Count / DaysPerLargeChange);
        margin = largeChanges < changes.Count ? Math.Max(MinMargin, changes[largeChanges]) : double.PositiveInfinity;
    }

    public DailyValues Trim(DailyValues days)
    {
        var observed = Enumerable.Range(0, days.Values.Length).Where(day => !double.IsNaN(days.Values[day])).ToList();
        if (observed.Count < DaysWithNeighbours)
        {
            return days;
        }

        var logs = observed.ConvertAll(day => logarithm.Of(days.Values[day]));
        double[] trimmed = [.. days.Values];
        foreach (var (i, day) in observed.Index())
        {
            var before = logs[i > 0 ? i - 1 : i + 2];
            var after = logs[i < logs.Count - 1 ? i + 1 : i - 2];
            var ordinary = Math.Clamp(logs[i], Math.Min(before, after), Math.Max(before, after));
            var excess = logs[i] - ordinary;
            if (Math.Abs(excess) > margin)
            {
                trimmed[day] = Math.Exp(ordinary + RedescendingInfluence.Limit(excess, margin)) - logarithm.Shift;
            }
        }

        return days with
        {
            Values = trimmed,
        };
    }
}
