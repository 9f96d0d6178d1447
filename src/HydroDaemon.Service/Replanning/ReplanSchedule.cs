using HydroDaemon.Contracts;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Service.Replanning;

/// <summary>
/// Works out when the next plan of a case is due, from its last plan and the journal alone. No timer has to be
/// remembered, so whatever was missed during downtime is made up by one plan.
/// </summary>
/// <param name="changes">
/// What has come since the last plan or failed attempt, the oldest first, or null if that is too much to tell.
/// </param>
internal sealed class ReplanSchedule(Case planningCase, IReadOnlyList<JournalChange>? changes, Instant now)
{
    // A burst of messages gives one plan, but a steady stream must not put it off for ever.
    private static readonly Duration MaxBurst = Duration.FromMinutes(1);
    private static readonly Duration RetryAfter = Duration.FromMinutes(10);

    private IReadOnlyList<JournalChange> KnownChanges => changes ?? [];

    /// <summary>The first scheduled plan after an instant. A time that the clock skips or repeats still comes once.</summary>
    public static Instant GetNextScheduledTime(LiveHorizon live, Instant after)
    {
        // A change of the clock can move a time of day across midnight, so the neighbouring days count too.
        var today = live.TimeZone.DateOf(after);
        LocalDate[] days = [today.PlusDays(-1), today, today.PlusDays(1), today.PlusDays(2)];
        var localTimes = days.SelectMany(day => live.Replan.ScheduledTimes.Select(day.At));
        return localTimes.Select(time => live.TimeZone.AtLeniently(time).ToInstant()).Where(time => time > after).Min();
    }

    public DuePlan FindNextPlan(LivePlan? lastPlan, FailedPlan? failure, IEnumerable<InputAge> inputAges)
    {
        if (changes is null)
        {
            return new DuePlan(now, lastPlan is null ? "the first plan" : "many messages");
        }

        if (failure is not null)
        {
            return FindRetry(failure);
        }

        if (lastPlan is null)
        {
            return new DuePlan(now, "the first plan");
        }

        var candidates = ListByTheClock(lastPlan);
        if (FindFirstMaterialChange(lastPlan) is { } change)
        {
            candidates.Add(change);
        }

        candidates.AddRange(ListChangesOfStaleness(lastPlan, inputAges));
        return candidates.MinBy(due => due.Time)!;
    }

    // Any message may bring what the failed attempt lacked.
    private DuePlan FindRetry(FailedPlan failure)
    {
        var time = failure.Time + RetryAfter;
        if (KnownChanges.Count > 0)
        {
            time = Instant.Min(time, GetEndOfBurst(KnownChanges[0]));
        }

        return new DuePlan(time, "another attempt");
    }

    private List<DuePlan> ListByTheClock(LivePlan lastPlan)
    {
        var openOffers = lastPlan.Offers.Where(offer => offer.Status == OfferStatus.Open);
        var bidTimes = BidRoutine.GetDueTimes(planningCase, lastPlan);

        List<DuePlan> candidates = [new DuePlan(GetNextScheduledTime(planningCase.Live, lastPlan.At), "the schedule")];
        candidates.AddRange(openOffers.Select(offer => new DuePlan(offer.GateClosure, "a gate closure")));
        candidates.AddRange(bidTimes.Select(time => new DuePlan(time, "a bid is due")));
        candidates.AddRange(lastPlan.Overrides.Select(inForce => new DuePlan(inForce.Until, "an override expired")));
        return candidates;
    }

    private DuePlan? FindFirstMaterialChange(LivePlan lastPlan)
    {
        foreach (var change in KnownChanges)
        {
            if (MaterialChanges.GetReplanReason(change, planningCase, lastPlan) is { } reason)
            {
                return new DuePlan(GetEndOfBurst(change), reason, change.Id);
            }
        }

        return null;
    }

    private IEnumerable<DuePlan> ListChangesOfStaleness(LivePlan lastPlan, IEnumerable<InputAge> inputAges)
    {
        foreach (var input in inputAges)
        {
            var before = lastPlan.InputAges.FirstOrDefault(age => age.Series == input.Series);
            if (before is null || before.IsStale == input.IsStale)
            {
                continue;
            }

            yield return input.IsStale ? new DuePlan(now, $"'{input.Series}' went silent") : ForReturnOf(input.Series);
        }
    }

    private DuePlan ForReturnOf(string series)
    {
        var first = KnownChanges.FirstOrDefault(change => (change.Content as SeriesMessage)?.Series == series);
        var time = first is null ? now : GetEndOfBurst(first);
        return new DuePlan(time, $"'{series}' is back", first?.Id);
    }

    /// <summary>When the messages have paused for the case's quiet period. A person's act does not wait.</summary>
    private Instant GetEndOfBurst(JournalChange first)
    {
        if (first.IsUrgent)
        {
            return first.Time;
        }

        var quietPeriod = planningCase.Live.Replan.QuietPeriod;
        var quietFrom = KnownChanges.Max(change => change.Time) + quietPeriod;
        var latest = first.Time + Duration.Max(quietPeriod, MaxBurst);
        return Instant.Min(quietFrom, latest);
    }
}
