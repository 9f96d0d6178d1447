namespace HydroDaemon.Planning.Solvers.Model;

/// <summary>Says which share of a span of time falls into one balance period.</summary>
internal readonly record struct PeriodShare(int Period, double Share);

/// <summary>Numbers the balance periods of all stages in order, and places them in hours from the start.</summary>
/// <remarks>One more period follows the last stage. It has no end, and stands for all time after the horizon.</remarks>
internal sealed class PeriodTimeline
{
    /// <summary>Two times that differ by less than this are the same, since sums of hours are rounded.</summary>
    public const double ToleranceHours = 1e-9;

    /// <summary>An overlap of less than this share of a span is rounding, and is ignored.</summary>
    private const double NegligibleShare = 1e-9;

    /// <summary>The hour at which each period starts, and then the end of the last, which is infinite.</summary>
    private readonly List<double> startHours = [0];

    private readonly int[] firstPeriodByStage;

    public PeriodTimeline(Problem problem)
    {
        firstPeriodByStage = new int[problem.Stages.Count + 1];
        foreach (var (index, stage) in problem.Stages.Index())
        {
            foreach (var period in problem.BalancePeriods(index))
            {
                // A period is either one block or the whole stage.
                var hours = period.First == period.Last ? stage.Blocks[period.First].Hours : stage.Hours;
                startHours.Add(startHours[^1] + hours);
            }

            firstPeriodByStage[index + 1] = startHours.Count - 1;
        }

        startHours.Add(double.PositiveInfinity);
    }

    /// <param name="stage">A stage, or the number of stages for the time after the horizon.</param>
    public int FirstPeriodOf(int stage) => firstPeriodByStage[stage];

    public double StartHourOf(int period) => startHours[period];

    public double EndHourOf(int period) => startHours[period + 1];

    /// <summary>Lists the periods that start less than so many hours before a period does, the latest first.</summary>
    public IEnumerable<int> RecentPeriods(int period, double hours)
    {
        for (var earlier = period - 1; earlier >= 0; earlier--)
        {
            var hoursAgo = StartHourOf(period) - StartHourOf(earlier);
            if (hoursAgo >= hours - ToleranceHours)
            {
                yield break;
            }

            yield return earlier;
        }
    }

    /// <summary>Splits a span of time among the periods that it overlaps.</summary>
    public IEnumerable<PeriodShare> Split(double startHour, double endHour)
    {
        var spanHours = endHour - startHour;
        var negligibleHours = NegligibleShare * spanHours;
        var periodCount = startHours.Count - 1;
        var first = Search.FirstIndexWhere(periodCount, period => EndHourOf(period) > startHour + negligibleHours);
        for (var period = first; StartHourOf(period) < endHour - negligibleHours; period++)
        {
            var overlapHours = Math.Min(endHour, EndHourOf(period)) - Math.Max(startHour, StartHourOf(period));
            yield return new PeriodShare(period, overlapHours / spanHours);
        }
    }
}
