using HydroDaemon.Contracts;
using HydroDaemon.Files.Bids;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Cases.Reserves;
using HydroDaemon.Planning.Plans;
using NodaTime;

namespace HydroDaemon.Service.Alerts;

/// <summary>The alerts about the bids of one case.</summary>
/// <param name="bids">The bids whose delivery is not over.</param>
internal sealed class BidAlertConditions(Case planningCase, IReadOnlyList<BidRecord> bids, Instant now)
{
    // A bid is late this long after its preparation should have begun, or halfway to the gate if that is sooner.
    private static readonly Duration LateAfter = Duration.FromMinutes(15);

    public static List<string> NameStaleInputs(IEnumerable<InputFreshness> inputs) =>
        [.. inputs.Where(input => input.Stale).Select(input => $"{input.Kind} '{input.Name}'")];

    /// <summary>For the next gate of each product, if no bid has been prepared for it yet.</summary>
    /// <param name="plan">The plan that stands, if there is any.</param>
    public IEnumerable<AlertCondition> ForUnpreparedBids(LivePlan? plan)
    {
        // Products with the same gate share a bid, which is prepared with the longest of their lead times.
        var seenGates = new HashSet<Instant>();
        foreach (var product in planningCase.Portfolio.Reserves.OrderByDescending(GetLeadTime))
        {
            if (FindNextGate(product, plan) is not { } gate || HasBidFor(gate) || !seenGates.Add(gate))
            {
                continue;
            }

            var leadTime = GetLeadTime(product);
            var lateFrom = gate - leadTime + Duration.Min(LateAfter, leadTime / 2);
            yield return ForLateBid(gate) with
            {
                From = lateFrom,
            };
        }
    }

    /// <summary>For each bid before its deadline that rests on stale data, or that waits for an approval.</summary>
    public IEnumerable<AlertCondition> ForOpenBids()
    {
        foreach (var bid in bids.Where(bid => bid.GetStatusAt(now) is BidStatus.Open or BidStatus.Approved))
        {
            if (ForStaleInputs(bid.Latest) is { } stale)
            {
                yield return stale;
            }

            if (ForMissingApproval(bid) is { } unapproved)
            {
                yield return unapproved;
            }
        }
    }

    /// <summary>
    /// For each gate that closed without a bid while the daemon should have made one, until the delivery starts or a
    /// result comes.
    /// </summary>
    /// <param name="planBefore">The plan that stood before this step. A gate before its time was never the daemon's.</param>
    public IEnumerable<AlertCondition> ForMissedGates(
        LivePlan? planBefore,
        LivePlan? plan,
        IReadOnlyList<Alert> openAlerts
    )
    {
        var awaitingResult = (plan?.Offers ?? []).Where(offer =>
            offer.Status == OfferStatus.Offered && offer.Start > now
        );
        foreach (var gate in awaitingResult.Select(offer => offer.GateClosure).Distinct())
        {
            var late = ForLateBid(gate);
            var wasResponsible = planBefore?.At < gate || openAlerts.Any(late.Matches);
            if (wasResponsible && !HasBidFor(gate))
            {
                yield return late;
            }
        }
    }

    private static Duration GetLeadTime(ReserveProduct product) => product.Bid.PreparationLeadTime;

    private static AlertCondition? ForStaleInputs(BidDocument revision)
    {
        var staleInputs = NameStaleInputs(revision.Inputs);
        if (staleInputs.Count == 0)
        {
            return null;
        }

        var deadline = WireJson.FormatTime(revision.Deadline);
        return new AlertCondition(
            AlertCodes.BidStale,
            Severity.Warning,
            revision.Id,
            $"The bid due at {deadline} rests on stale data: {string.Join(", ", staleInputs)}.",
            "Send what is missing before the deadline, and the bid is revised. Otherwise check it with care."
        );
    }

    // Once someone has approved a revision, every later one needs an approval too, even one that offers nothing.
    private static bool AwaitsApproval(BidRecord bid, ReserveProduct product)
    {
        var ladders = bid.Latest.Ladders.Where(ladder => ladder.Product == product.Name);
        return bid.Approved is not null
            ? ladders.Any()
            : product.Bid.NeedsApproval && ladders.Any(ladder => ladder.MostMw > 0);
    }

    private AlertCondition? ForMissingApproval(BidRecord bid)
    {
        var products = planningCase.Portfolio.Reserves.Where(product => AwaitsApproval(bid, product)).ToList();
        if (products.Count == 0 || bid.GetStatusAt(now) != BidStatus.Open)
        {
            return null;
        }

        var latest = bid.Latest;
        var text = $"The latest revision of the bid due at {WireJson.FormatTime(latest.Deadline)} is not approved";
        var condition = new AlertCondition(
            AlertCodes.BidUnapproved,
            Severity.Warning,
            latest.Id,
            $"{text}.",
            "Check it, and send a bid-approval."
        );
        if (bid.Approved is not { } approved)
        {
            // The trader has the first half of the lead time before being reminded.
            return condition with { From = latest.Deadline - (products.Max(GetLeadTime) / 2) };
        }

        return bid.DescribeOverreach(approved) is { } overreach
            ? condition with
            {
                Severity = Severity.Critical,
                Text = $"{text}; the approved {overreach}",
            }
            : condition with
            {
                Text = $"{text}; revision {approved.Revision} is.",
            };
    }

    private Instant? FindNextGate(ReserveProduct product, LivePlan? plan)
    {
        if (plan is not null)
        {
            var offers = plan.Offers.Where(offer => offer.Product == product.Name);
            return offers.FirstOrDefault(offer => offer.Status == OfferStatus.Open)?.GateClosure;
        }

        var zone = planningCase.Live.TimeZone;
        var periods = product.Period!.Value.PeriodsFrom(now, zone);
        return periods.Select(period => product.GateClosure.TimeFor(period.Start, zone)).First(gate => gate > now);
    }

    private bool HasBidFor(Instant gate) => bids.Any(bid => bid.Latest.Deadline == gate);

    private AlertCondition ForLateBid(Instant gate) =>
        new(
            AlertCodes.BidLate,
            Severity.Critical,
            BidDocument.CreateId(planningCase.Name, gate),
            $"No bid has been prepared for the gate closure at {WireJson.FormatTime(gate)}.",
            "Lift a hold, or mend what keeps plans from being made. If you bid by other means, send the result."
        );
}
