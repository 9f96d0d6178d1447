using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Service.Replanning;

/// <summary>When the next plan of a case is due, and why.</summary>
internal readonly record struct Due(Instant Time, string Reason);

/// <summary>
/// Works out what is due from the last plan and the journal alone. No timer has to be remembered,
/// so whatever was missed during downtime is made up by one plan.
/// </summary>
internal static class ReplanSchedule
{
    private static readonly Duration LongestBurst = Duration.FromMinutes(1);
    private static readonly Duration RetryAfter = Duration.FromMinutes(10);

    /// <param name="news">What has come since the last plan or failed attempt; null if that is too much to tell.</param>
    public static Due Next(
        Case planningCase,
        StoredPlan? last,
        FailedPlan? failure,
        List<JournalChange>? news,
        IReadOnlyList<InputAge> inputs,
        Instant now
    )
    {
        if (news is null || (last is null && failure is null))
        {
            return new Due(now, last is null ? "the first plan" : "many messages");
        }

        if (failure is not null)
        {
            var retry = new Due(failure.Time + RetryAfter, "another attempt");
            return news.Count > 0 && Settled(news[0], news, planningCase) is var time && time < retry.Time
                ? retry with
                {
                    Time = time,
                }
                : retry;
        }

        var plan = last!.Live;
        List<Due> candidates = [new Due(Scheduled(planningCase.Live, plan.At), "the schedule")];
        candidates.AddRange(
            plan.Offers.Where(offer => offer.Status == OfferStatus.Open)
                .Select(offer => new Due(offer.GateClosure, "a gate closure"))
        );
        candidates.AddRange(BidRoutine.GetDueTimes(planningCase, plan).Select(time => new Due(time, "a bid is due")));
        candidates.AddRange(plan.Overrides.Select(order => new Due(order.Until, "an override expired")));
        candidates.AddRange(
            news.Select(change => (Change: change, Why: MaterialChanges.Why(change, planningCase, plan)))
                .Where(one => one.Why is not null)
                .Take(1)
                .Select(first => new Due(Settled(first.Change, news, planningCase), first.Why!))
        );
        foreach (
            var input in inputs.Where(input =>
                plan.InputAges.Any(before => before.Series == input.Series && before.IsStale != input.IsStale)
            )
        )
        {
            var back = news.Find(change =>
                change.Content is Contracts.SeriesMessage message && message.Series == input.Series
            );
            candidates.Add(
                input.IsStale
                    ? new Due(now, $"'{input.Series}' went silent")
                    : new Due(back is null ? now : Settled(back, news, planningCase), $"'{input.Series}' is back")
            );
        }

        return candidates.MinBy(due => due.Time);
    }

    /// <summary>The first scheduled plan after an instant. A time that the clock skips or repeats still comes once that day.</summary>
    public static Instant Scheduled(LiveHorizon live, Instant after) =>
        Enumerable
            .Range(-1, 4)
            .SelectMany(day =>
                live.Replan.ScheduledTimes.Select(time =>
                    live.TimeZone.AtLeniently(live.TimeZone.DateOf(after).PlusDays(day).At(time)).ToInstant()
                )
            )
            .Where(time => time > after)
            .Min();

    // A burst gives one plan: it waits until the messages pause, but not for ever.
    private static Instant Settled(JournalChange first, List<JournalChange> news, Case planningCase)
    {
        var settle = planningCase.Live.Replan.QuietPeriod;
        return first.IsUrgent
            ? first.Time
            : Instant.Min(news.Max(change => change.Time) + settle, first.Time + Duration.Max(settle, LongestBurst));
    }
}
