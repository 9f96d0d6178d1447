using HydroDaemon.Contracts;
using HydroDaemon.Files.Bids;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using NodaTime;

namespace HydroDaemon.Service.Alerts;

/// <summary>The alerts about bids.</summary>
internal static class BidAlertConditions
{
    private static readonly Duration LateAfter = Duration.FromMinutes(15);

    /// <param name="plan">The last one, if there is any.</param>
    public static IEnumerable<AlertCondition> Of(
        Case planningCase,
        LivePlan? plan,
        IReadOnlyList<BidRecord> records,
        Instant now
    )
    {
        var zone = planningCase.Live.TimeZone;
        var gates = planningCase.Portfolio.Reserves.SelectMany(product =>
            plan is null
                ? product
                    .Period!.Value.PeriodsFrom(now, zone)
                    .Select(period => product.GateClosure.TimeFor(period.Start, zone))
                    .Where(gate => gate > now)
                    .Take(1)
                    .Select(gate => (Gate: gate, Prepare: product.Bid.PreparationLeadTime))
                : plan
                    .Offers.Where(offer => offer.Product == product.Name && offer.Status == OfferStatus.Open)
                    .Take(1)
                    .Select(offer => (Gate: offer.GateClosure, Prepare: product.Bid.PreparationLeadTime))
        );
        foreach (var (gate, prepare) in gates.OrderByDescending(one => one.Prepare).DistinctBy(one => one.Gate))
        {
            if (records.All(record => record.Latest.Deadline != gate))
            {
                yield return Late(BidDocument.CreateId(planningCase.Name, gate), gate) with
                {
                    From = gate - prepare + Duration.Min(LateAfter, prepare / 2),
                };
            }
        }

        foreach (
            var (record, bid) in records
                .Where(record => record.StatusAt(now) <= BidStatus.Approved)
                .Select(record => (record, record.Latest))
        )
        {
            if (StaleOf(bid.Inputs) is [_, ..] stale)
            {
                yield return new AlertCondition(
                    "bid-stale",
                    "warning",
                    bid.Id,
                    $"The bid due at {WireJson.FormatTime(bid.Deadline)} rests on stale data: {string.Join(", ", stale)}.",
                    "Send what is missing before the deadline, and the bid is revised. Otherwise check it with care."
                );
            }

            var waiting = planningCase
                .Portfolio.Reserves.Where(product => product.Bid.NeedsApproval || record.Approved is not null)
                .Where(product =>
                    bid.Ladders.Any(ladder =>
                        ladder.Product == product.Name && (ladder.MostMw > 0 || record.Approved is not null)
                    )
                )
                .ToList();
            if (waiting.Count > 0 && record.StatusAt(now) == BidStatus.Open)
            {
                var excess = record.Approved is { } approved ? record.DescribeOverreach(approved) : null;
                yield return new AlertCondition(
                    "bid-unapproved",
                    excess is null ? "warning" : "critical",
                    bid.Id,
                    $"The latest revision of the bid due at {WireJson.FormatTime(bid.Deadline)} is not approved"
                        + (
                            excess is not null ? $"; the approved {excess}"
                            : record.Approved is { } old ? $"; revision {old.Revision} is."
                            : "."
                        ),
                    "Check it, and send a bid-approval.",
                    record.Approved is null
                        ? bid.Deadline - (waiting.Max(product => product.Bid.PreparationLeadTime) / 2)
                        : null
                );
            }
        }
    }

    /// <summary>For each gate that closed without a bid while the daemon should have made one, until the delivery starts or a result comes.</summary>
    /// <param name="open">The alerts that stand.</param>
    public static IEnumerable<AlertCondition> Missed(
        Case planningCase,
        LivePlan? before,
        LivePlan? plan,
        IReadOnlyList<Alert> open,
        IReadOnlyList<BidRecord> bids,
        Instant now
    ) =>
        from gate in (plan?.Offers ?? [])
            .Where(offer => offer.Status == OfferStatus.Offered && offer.Start > now)
            .Select(offer => offer.GateClosure)
            .Distinct()
        let late = Late(BidDocument.CreateId(planningCase.Name, gate), gate)
        where
            bids.All(bid => bid.Latest.Deadline != gate)
            && (before?.At < gate || open.Any(alert => (alert.Code, alert.Subject) == (late.Code, late.Subject)))
        select late;

    private static AlertCondition Late(string id, Instant gate) =>
        new(
            "bid-late",
            "critical",
            id,
            $"No bid has been prepared for the gate closure at {WireJson.FormatTime(gate)}.",
            "Lift a hold, or mend what keeps plans from being made. If you bid by other means, send the result."
        );

    public static List<string> StaleOf(IEnumerable<InputFreshness> inputs) =>
        [.. inputs.Where(input => input.Stale).Select(input => $"{input.Kind} '{input.Name}'")];
}
