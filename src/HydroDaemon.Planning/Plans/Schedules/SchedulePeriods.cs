using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Plans.Schedules;

/// <summary>Cuts the horizon of a problem into the periods by which a schedule reports.</summary>
internal sealed class SchedulePeriods(Problem problem)
{
    public SchedulePeriod Horizon => CreatePeriod(first: 0, last: problem.Stages.Count - 1);

    /// <summary>The days of the near term. An explicit case has none.</summary>
    public List<SchedulePeriod> ListDays() => SplitAfter(stage => stage.EndsNearTermDay);

    public List<SchedulePeriod> ListCalendarStages() => SplitAfter(stage => stage.EndsCalendarStage);

    /// <summary>The periods from one target to the next, which cover the horizon once.</summary>
    public List<SchedulePeriod> ListTargetPeriods() =>
        SplitAfter(stage => stage.EndsNearTermDay || stage.EndsCalendarStage);

    /// <summary>The local months of a live problem. A stage that straddles two is shared out by its hours.</summary>
    public List<SchedulePeriod> ListMonths(DateTimeZone zone)
    {
        var horizon = Horizon.Time!.Value;
        var monthEnds = Timetable.GetPeriodEnds(CalendarStep.Month, horizon, zone);
        return [.. Timetable.SplitAt(horizon, monthEnds).Select(CreatePeriodOver)];
    }

    private List<SchedulePeriod> SplitAfter(Func<Stage, bool> endsPeriod)
    {
        var periods = new List<SchedulePeriod>();
        var first = 0;
        foreach (var (t, stage) in problem.Stages.Index())
        {
            if (endsPeriod(stage))
            {
                periods.Add(CreatePeriod(first, last: t));
                first = t + 1;
            }
        }

        return periods;
    }

    private SchedulePeriod CreatePeriod(int first, int last)
    {
        var parts = Enumerable.Range(first, last - first + 1).Select(stage => new StagePortion(stage, Share: 1));
        Interval? time = problem.IsLive ? new Interval(TimeOf(first).Start, TimeOf(last).End) : null;
        return new SchedulePeriod([.. parts], time);
    }

    private SchedulePeriod CreatePeriodOver(Interval time)
    {
        var parts = new List<StagePortion>();
        for (var stage = 0; stage < problem.Stages.Count; stage++)
        {
            var overlapHours = time.OverlapHours(TimeOf(stage));
            if (overlapHours > 0)
            {
                parts.Add(new StagePortion(stage, overlapHours / TimeOf(stage).Hours()));
            }
        }

        return new SchedulePeriod(parts, time);
    }

    private Interval TimeOf(int stage) => problem.Stages[stage].Time!.Value;
}
