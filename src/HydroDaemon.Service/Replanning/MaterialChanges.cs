using HydroDaemon.Contracts;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Storage.Decisions;
using HydroDaemon.Service.Storage.Recovery;

namespace HydroDaemon.Service.Replanning;

/// <summary>Decides whether a change is worth a new plan, or can wait for the scheduled one.</summary>
internal static class MaterialChanges
{
    // A message that covers this much of a day speaks for all of it. Less counts in proportion, so that one dear hour
    // is no jump.
    private const double FullWeightCoverage = 0.5;

    /// <summary>Why the change calls for a new plan, or null if it does not.</summary>
    public static string? GetReplanReason(JournalChange change, Case planningCase, LivePlan plan)
    {
        if (change.IsIgnored)
        {
            return null;
        }

        return change.Content switch
        {
            CaseEntry { Mistake: null } => "the case was edited",
            ClockEntry => "the clock came back",
            PlanOverride => "an override",
            WithdrawalEntry => "a withdrawal",
            HistoryEntry history => $"the history of '{history.Series}' changed",
            ImportEntry import => $"a file for '{import.Series}'",
            ForwardCurve curve => $"a forward curve for '{curve.Series}'",
            BidApproval when MissedThePlanAtItsGate(change, plan) => "an approval at the last moment",
            ReplanRequest => "a plan was requested",
            ReserveResult result => $"an auction result for '{result.Product}'",
            Contracts.Outage outage when BearsOnTheFuture(outage, plan) => $"an outage of '{outage.Machine}'",
            ReservoirLevel level => GetReasonOfLevel(level, planningCase, plan),
            SeriesMessage message when MeasureJump(message.Series, change.Samples, planningCase.Live, plan) > 1 =>
                $"a jump in '{message.Series}'",
            _ => null,
        };
    }

    // The approval came before a gate, but was stored only after the plan for that gate had read the journal.
    private static bool MissedThePlanAtItsGate(JournalChange approval, LivePlan plan) =>
        plan.Offers.Any(offer => offer.GateClosure > approval.Time && offer.GateClosure <= plan.At);

    // A correction that ends in the past may shorten an outage that the plan still counts on.
    private static bool BearsOnTheFuture(Contracts.Outage outage, LivePlan plan) =>
        outage.End.ToInstant() > plan.At || outage.Replaces is not null;

    private static string? GetReasonOfLevel(ReservoirLevel level, Case planningCase, LivePlan plan)
    {
        var reservoir = plan.Reservoirs.FirstOrDefault(reservoir => reservoir.Name == level.Reservoir);
        if (reservoir?.MeasuredAt is not { } lastMeasured || level.Replaces is not null)
        {
            return $"a new level of '{level.Reservoir}'";
        }

        var time = level.Time.ToInstant();
        var planHadStaleLevel = plan.At - lastMeasured >= CaseProjection.LevelStaleAfter;
        if (planHadStaleLevel && time > lastMeasured)
        {
            return $"a new level of '{level.Reservoir}'";
        }

        var measured = CaseProjection.ToMeasuredLevels(planningCase, [level]).FirstOrDefault();
        if (measured is null || time < lastMeasured)
        {
            return null;
        }

        var band = reservoir.InterpolateTarget(plan.At, time);
        var distanceFromBand = Math.Max(band.P10 - measured.Value, measured.Value - band.P90);
        var tolerance = planningCase.Live.Replan.LevelTolerance * reservoir.Capacity;
        return distanceFromBand > tolerance ? $"the level of '{level.Reservoir}' is off its band" : null;
    }

    /// <summary>How far the mean of any day lies from what the plan expected, as a multiple of the tolerance.</summary>
    public static double MeasureJump(string seriesName, Sample[] samples, LiveHorizon live, LivePlan plan)
    {
        var expected = plan.Expectations.FirstOrDefault(series => series.Series == seriesName);
        if (expected is null)
        {
            return 0;
        }

        var received = new TimeSeries(samples);
        var tolerance = live.FindSeries(seriesName)!.IsPrice ? live.Replan.PriceChange : live.Replan.FlowChange;
        var largest = 0.0;
        foreach (var day in expected.Days)
        {
            var average = received.AverageOver(day.Start, day.End);
            var weight = Math.Min(1, average.Coverage / FullWeightCoverage);
            var deviation = weight * Math.Abs(average.Mean - day.Value);
            if (average.Coverage > 0 && deviation > 0)
            {
                largest = Math.Max(largest, deviation / (tolerance * (Math.Abs(day.Value) + expected.Floor)));
            }
        }

        return largest;
    }
}
