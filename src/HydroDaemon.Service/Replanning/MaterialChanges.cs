using HydroDaemon.Contracts;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Service.Replanning;

/// <summary>Decides whether news is worth a new plan, or can wait for the scheduled one.</summary>
internal static class MaterialChanges
{
    public static readonly Duration LevelStaleAfter = Duration.FromDays(14);

    /// <summary>Why the change calls for a new plan, or null.</summary>
    public static string? Why(JournalChange change, Case planningCase, LivePlan plan) =>
        change.Content switch
        {
            _ when change.IsInert => null,
            CaseEntry edit => edit.Mistake is null ? "the case was edited" : null,
            PlanOverride => "an override",
            HistoryEntry history => $"the history of '{history.Series}' changed",
            ImportEntry import => $"a file for '{import.Series}'",
            ForwardCurve curve => $"a forward curve for '{curve.Series}'",
            BidApproval => plan.Offers.Any(offer => offer.GateClosure > change.Time && offer.GateClosure <= plan.At)
                ? "an approval at the last moment"
                : null,
            ReplanRequest => "a plan was requested",
            ReserveResult result => $"an auction result for '{result.Product}'",
            Contracts.Outage outage => outage.End.ToInstant() > plan.At || outage.Replaces is not null
                ? $"an outage of '{outage.Machine}'"
                : null,
            ReservoirLevel level => WhyLevel(level, planningCase, plan),
            SeriesMessage values => WhySeries(values.Series, change.Samples, planningCase.Live, plan),
            _ => null,
        };

    private static string? WhyLevel(ReservoirLevel level, Case planningCase, LivePlan plan)
    {
        var (reservoir, time) = (
            plan.Reservoirs.FirstOrDefault(one => one.Name == level.Reservoir),
            level.Time.ToInstant()
        );
        if (
            reservoir?.MeasuredAt is not { } measured
            || level.Replaces is not null
            || (time > measured && plan.At - measured >= LevelStaleAfter)
        )
        {
            return $"a new level of '{level.Reservoir}'";
        }

        var (band, content) = (
            reservoir.InterpolateTarget(plan.At, time),
            CaseProjection.ToMeasuredLevels(planningCase, [level]).FirstOrDefault()?.Value ?? double.NaN
        );
        var outside = Math.Max(band.P10 - content, content - band.P90);
        return time >= measured && outside > planningCase.Live.Replan.LevelTolerance * reservoir.Capacity
            ? $"the level of '{level.Reservoir}' is off its band"
            : null;
    }

    // Day by day, and only days that the message mostly covers: one dear hour is no jump.
    private static string? WhySeries(string name, Sample[] samples, LiveHorizon live, LivePlan plan)
    {
        if (plan.Expectations.FirstOrDefault(series => series.Series == name) is not { } expected)
        {
            return null;
        }

        var (told, limit) = (
            new TimeSeries(samples),
            live.FindSeries(name)!.IsPrice ? live.Replan.PriceChange : live.Replan.FlowChange
        );
        return expected.Days.Any(day =>
            told.AverageOver(day.Start, day.End) is { Coverage: > 0 } news
            && Math.Min(1, 2 * news.Coverage) * Math.Abs(news.Mean - day.Value)
                > limit * (Math.Abs(day.Value) + expected.Floor)
        )
            ? $"a jump in '{name}'"
            : null;
    }
}
