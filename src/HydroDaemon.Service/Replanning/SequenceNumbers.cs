using HydroDaemon.Contracts;
using HydroDaemon.Files.Bids;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Service.Replanning;

/// <summary>Numbers the plans so that the sequence rises even if the database is a restored backup.</summary>
/// <remarks>
/// A restore cannot be told from a restart, so each start on a database with plans skips every number that lost plans
/// may have had. A site makes less than one plan a second on average, so two numbers are beyond them all: the seconds
/// since a fixed day, and the last known sequence plus the seconds since its plan. The larger one counts.
/// A new site and a replay count from 1.
/// </remarks>
internal sealed class SequenceNumbers(PlanStore plans, IClock clock)
{
    // The seconds since this day fit into 32 bits until 2088, for consumers that keep the sequence in so few.
    private static readonly Instant Epoch = Instant.FromUtc(2020, 1, 1, 0, 0);

    private Instant? resumedAt;

    /// <summary>Notes the start of a daemon. Call it before the first plan.</summary>
    public async Task ResumeAsync(CancellationToken cancellation)
    {
        if (await plans.GetVersionAsync(cancellation) > 0)
        {
            resumedAt = clock.GetCurrentInstant();
        }
    }

    public long GetNext(StoredCase stored, Instant planningTime)
    {
        var next = Math.Max(stored.State.Sequence, stored.State.WithdrawnSequence ?? 0) + 1;
        if (resumedAt is null)
        {
            return next;
        }

        // The clock may have been ahead at the start.
        var start = Instant.Min(resumedAt.Value, planningTime);
        var byDate = CountSeconds(Epoch, start);
        var byLastPlan = stored.LastPlan is { } last ? last.Sequence + CountSeconds(last.Time, start) : 0;
        return Math.Max(next, Math.Max(byDate, byLastPlan));
    }

    /// <summary>A lost revision of a bid may have had the same number, so the sequence keeps the ids apart.</summary>
    public BidPrepared CreateMessage(BidDocument bid, long sequence)
    {
        var message = bid.ToMessage();
        return resumedAt is null ? message : message with { Id = $"{message.Id}/{sequence}" };
    }

    private static long CountSeconds(Instant from, Instant to) => (long)(to - from).TotalSeconds;
}
