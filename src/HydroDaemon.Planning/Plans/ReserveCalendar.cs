using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Plans;

/// <summary>Which delivery periods are awarded, offered or still open, and which decisions the open ones make.</summary>
internal sealed class ReserveCalendar
{
    private readonly Case planningCase;
    private readonly PlanningInputs inputs;
    private readonly DateTimeZone zone;
    private readonly Interval horizon;
    private readonly List<PlannedOffer> settled = [];
    private readonly HashSet<(int Product, Instant Start)> closed = [];

    public ReserveCalendar(Case planningCase, PlanningInputs inputs, IReadOnlyList<Interval> stages)
    {
        (this.planningCase, this.inputs, zone) = (planningCase, inputs, planningCase.Live.Zone);
        horizon = new Interval(inputs.At, stages[^1].End);
        foreach (var (p, product) in planningCase.Portfolio.Reserves.Index())
        {
            var lastAward = inputs
                .Awards.Where(award => award.Product == product.Name)
                .Select(award => award.Delivery.End)
                .Append(inputs.At)
                .Max();
            foreach (
                var period in Periods(p, horizon)
                    .TakeWhile(period => period.Start < lastAward || Gate(p, period) <= inputs.At)
            )
            {
                Settle(p, period);
            }

            Decide(p, stages);
        }
    }

    public List<ReserveObligation> Obligations { get; } = [];

    public List<OfferDecision> Decisions { get; } = [];

    /// <summary>Every period from now on. A product shorter than a stage has an entry for each period of the next two weeks, then one a stage.</summary>
    public List<PlannedOffer> ToPlannedOffers(IReadOnlyList<double> mw, IReadOnlyList<double?> minPrices)
    {
        var open = Decisions.SelectMany(
            (decision, i) =>
            {
                var (p, delivery) = (decision.Product, decision.Delivery!.Value);
                var soon = inputs.At + Duration.FromDays(Timetable.DailyTargetDays);
                var periods = Periods(p, delivery).Where(period => IsOpen(p, period));
                var times =
                    delivery.Start < soon || decision.DecidedAt == 0
                        ? periods
                        : [new Interval(delivery.Start, periods.Last().End)];
                return times.Select(time => new PlannedOffer(
                    planningCase.Portfolio.Reserves[p].Name,
                    time.Start,
                    time.End,
                    mw[i],
                    minPrices[i],
                    OfferStatus.Open,
                    Gate(p, time),
                    decision.DecidedAt > 0
                ));
            }
        );

        // A period that runs over the end of a stage goes with the stage in which it starts.
        var reached = new Dictionary<string, Instant>();
        open = open.Select(offer =>
                offer with
                {
                    Start = Instant.Max(offer.Start, reached.GetValueOrDefault(offer.Product, offer.Start)),
                }
            )
            .Where(offer => offer.Start < (reached[offer.Product] = offer.End));

        // An award for a part of an open period leaves the offer the other hours.
        open = open.SelectMany(offer =>
        {
            var awarded = settled.FindAll(award =>
                award.Product == offer.Product && award.End > offer.Start && award.Start < offer.End
            );
            return Timetable
                .SplitAt(
                    new Interval(offer.Start, offer.End),
                    awarded.SelectMany(award => new[] { award.Start, award.End })
                )
                .Where(time => !awarded.Exists(award => award.Start <= time.Start && time.Start < award.End))
                .Select(time => offer with { Start = time.Start, End = time.End });
        });
        return
        [
            .. settled
                .Concat(open)
                .OrderBy(offer => offer.Start)
                .ThenBy(offer => offer.Product, StringComparer.Ordinal),
        ];
    }

    private IEnumerable<Interval> Periods(int product, Interval time) =>
        planningCase.Portfolio.Reserves[product].Period!.Value.PeriodsOverlapping(time, zone);

    private Instant Gate(int product, Interval period) =>
        planningCase.Portfolio.Reserves[product].GateClosure.TimeFor(period.Start, zone);

    private bool IsOpen(int product, Interval period) => !closed.Contains((product, period.Start));

    // An award binds its own hours. Where awards cover most of a period, its auction is over.
    private void Settle(int p, Interval period)
    {
        var name = planningCase.Portfolio.Reserves[p].Name;
        var awards = inputs
            .Awards.Where(award => award.Product == name && award.Delivery.OverlapHours(period) > 0)
            .ToList();
        var pieces = Timetable
            .SplitAt(period, awards.SelectMany(award => new[] { award.Delivery.Start, award.Delivery.End }))
            .Select(time => (Time: time, Awards: awards.FindAll(award => award.Delivery.Contains(time.Start))))
            .ToList();
        var isAwarded =
            pieces.Where(piece => piece.Awards.Count > 0).Sum(piece => piece.Time.Hours()) > period.Hours() / 2;
        var isClosed = isAwarded || Gate(p, period) <= inputs.At;
        if (isClosed)
        {
            closed.Add((p, period.Start));
        }

        foreach (
            var (time, won) in pieces.Where(piece => piece.Time.End > inputs.At && (isClosed || piece.Awards.Count > 0))
        )
        {
            var last = LastOffer(planningCase.Portfolio.Reserves[p], time);
            var mw = won.Sum(award => award.Mw);
            var held =
                isAwarded || won.Count > 0
                    ? new HeldReserve(mw, mw > 0 ? won.Sum(award => award.Mw * award.Price) / mw : 0)
                    : new HeldReserve(last.Mw ?? 0, null);
            var state = held.Price is null ? OfferStatus.Offered : OfferStatus.Awarded;
            settled.Add(
                new PlannedOffer(name, time.Start, time.End, held.Mw, held.Price ?? last.Price, state, Gate(p, period))
            );
            if (
                Obligations is [.., var before]
                && (before.Product, before.Held, before.Delivery.End) == (p, held, time.Start)
            )
            {
                Obligations[^1] = before with { Delivery = new Interval(before.Delivery.Start, time.End) };
            }
            else
            {
                Obligations.Add(new ReserveObligation(p, time, held));
            }
        }
    }

    private (double? Mw, double? Price) LastOffer(ReserveProduct product, Interval time)
    {
        var approved = inputs.PendingBids.FirstOrDefault(bid =>
            bid.Product == product.Name && bid.Delivery.Contains(time.Start)
        );
        var published = inputs.PreviousPlan?.Offers.FirstOrDefault(offer =>
            offer.Product == product.Name
            && offer is { IsExpectation: false, Status: not OfferStatus.Awarded }
            && offer.Start <= time.Start
            && time.End <= offer.End
        );
        return product.Bid.NeedsApproval
            ? (approved?.ExpectedMw, approved?.Price)
            : (published?.Mw, published?.MinPrice);
    }

    // What goes to the next gate is decided now, since one figure must be bid. Later offers wait for their delivery.
    private void Decide(int p, IReadOnlyList<Interval> stages)
    {
        Instant? nextGate = null;
        var spans = planningCase.Portfolio.Reserves[p].Period >= planningCase.Live.Step ? Periods(p, horizon) : stages;
        foreach (var span in spans)
        {
            foreach (var first in Periods(p, span).Where(period => IsOpen(p, period)).Take(1))
            {
                nextGate ??= Gate(p, first);
                var from = Search.FirstIndexWhere(stages.Count, t =>
                    stages[t].End > Instant.Max(first.Start, span.Start)
                );
                var to = Math.Min(
                    stages.Count - 1,
                    Search.FirstIndexWhere(stages.Count, t => stages[t].End >= span.End)
                );
                Decisions.Add(
                    new OfferDecision(
                        p,
                        Gate(p, first) <= nextGate ? 0 : from,
                        from,
                        to,
                        new Interval(first.Start, span.End)
                    )
                );
            }
        }
    }
}
