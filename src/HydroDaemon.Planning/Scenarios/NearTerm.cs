using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using NodaTime;

namespace HydroDaemon.Planning.Scenarios;

/// <summary>Splits the first two weeks of a timetable into days, so that a solver plans them one by one.</summary>
/// <remarks>
/// Each midnight then ends a stage, and so has simulated levels, water values and cuts. The case's own stages stay in
/// <see cref="Timetable.CalendarStages"/>, and the plan reports by them.
/// </remarks>
internal static class NearTerm
{
    /// <summary>
    /// Whether the case leaves it to the planner when the scenarios part. A tree's <c>branching</c> and the inflow model
    /// <c>levels</c> are given by the case's own stages, and so must keep to them.
    /// </summary>
    public static bool CanDrawDaily(ScenarioSettings settings) =>
        settings.Graph is GraphKind.Lattice or GraphKind.KMeans && !settings.Models.Values.Contains(ModelKind.Levels);

    /// <summary>Splits the stages of a plan at the midnights of the near term.</summary>
    /// <param name="drawsDaily">
    /// Whether each day has a node of its own. Otherwise the days of a calendar stage share that stage's node.
    /// </param>
    public static Timetable SplitIntoDays(Timetable calendar, Case planningCase, bool drawsDaily)
    {
        var zone = planningCase.Live.TimeZone;
        var start = calendar.Stages[0].Start;
        var end = Timetable.EndOfDailyDetail(start, zone);
        var midnights = CalendarStep.Day.PeriodsFrom(start, zone).Select(day => day.End).TakeWhile(time => time <= end);

        // An offer covers whole stages, so one that starts in the near term ends a stage too.
        var nearTerm = new Interval(start, end);
        var deliveryEnds = planningCase
            .Portfolio.Reserves.Where(product => product.Period > CalendarStep.Day)
            .SelectMany(product => Timetable.GetPeriodEnds(product.Period!.Value, nearTerm, zone));

        var split = SplitStages(calendar, [.. midnights, .. deliveryEnds]);
        return split with
        {
            NodeSpans = drawsDaily ? split.Stages : calendar.Stages,
            DrawsDaily = drawsDaily,
            NearTermMidnights = [.. midnights],
        };
    }

    /// <summary>Splits the stages of a timetable at some instants. The parts share their node and their discount.</summary>
    public static Timetable SplitStages(Timetable timetable, IReadOnlyList<Instant> instants)
    {
        var stages = new List<Interval>();
        var discounts = new List<double>();
        foreach (var (stage, discount) in timetable.Stages.Zip(timetable.Discounts))
        {
            foreach (var part in Timetable.SplitAt(stage, instants))
            {
                stages.Add(part);
                discounts.Add(discount);
            }
        }

        return timetable with
        {
            Stages = stages,
            Discounts = discounts,
        };
    }
}
