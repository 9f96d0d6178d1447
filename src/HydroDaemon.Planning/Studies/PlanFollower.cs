using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Studies;

/// <summary>Calls the daemon's planning function with what is known, bids its offers, and passes on what it publishes: targets and cuts.</summary>
internal sealed class PlanFollower(Past past, Case planned, Interval span, CalendarStep every, GraphShape shape, SolveOptions options) : IStrategy
{
    private readonly Queue<(int Product, Interval Delivery, Instant Gate)> auctions = new(planned.Portfolio.Reserves
        .SelectMany((product, p) => product.Auctions(span, past.Zone).Select(auction => (p, auction.Delivery, auction.Gate))).OrderBy(auction => auction.Gate));

    private readonly List<(Award Award, Commitment Held)> results = [];
    private LivePlan? plan;
    private bool lostAuction;

    public Orders For(Interval day, double[] levels)
    {
        results.RemoveAll(result => result.Award.Time.End <= day.Start);
        var closing = new List<(int Product, Interval Delivery)>();
        while (auctions.TryPeek(out var next) && next.Gate <= day.End)
        {
            closing.Add((auctions.Dequeue().Product, next.Delivery));
        }

        var before = plan;
        if (plan is null || lostAuction || every.Around(day.Start, past.Zone).Start == day.Start || plan.Cuts.All(cut => cut.Time < day.End)
            || closing.Exists(auction => OfferFor(auction.Product, auction.Delivery) is not { Expected: false }))
        {
            (plan, lostAuction) = (Planner.Solve(planned, Known(day.Start, levels), options, shape).Live!, false);
        }

        var closed = closing.ConvertAll(auction => Bid(auction.Product, auction.Delivery));
        results.AddRange(closed);
        var targets = TargetsAt(day.End);
        return new Orders(plan.Cuts.Count == 0 ? [] : [CutsFor(day.End, targets)], results.ConvertAll(result => result.Held))
        {
            Targets = targets,
            Planned = plan != before,
            TargetMove = plan != before && before is not null ? Move(before, plan) : null,
            Results = closed.ConvertAll(result => result.Award),
        };
    }

    private static double? Move(LivePlan before, LivePlan after) => before.Reservoirs.Zip(after.Reservoirs).Where(lake => lake.First.Capacity > 0)
        .SelectMany(lake => lake.First.Targets.Join(
            lake.Second.Targets.Where(target => after.StageEnds.Contains(target.Time)), old => old.Time, now => now.Time,
            double? (old, now) => Math.Abs(now.Mean - old.Mean) / lake.First.Capacity))
        .Average();

    private Knowledge Known(Instant now, double[] levels) => past.KnownAt(now) with
    {
        Levels = [.. planned.Portfolio.Lakes.Select(lake => new MeasuredLevel(planned.Portfolio.Reservoirs[lake].Name, now, levels[lake]))],
        Awards = results.ConvertAll(result => result.Award),
        Previous = plan,
    };

    private PlannedOffer? OfferFor(int product, Interval delivery) => plan!.Offers.FirstOrDefault(offer =>
        offer.Product == planned.Portfolio.Reserves[product].Name && offer.Start <= delivery.Start && delivery.Start < offer.End);

    // An offer wins in full if its price is no higher than the one that the auction cleared at, and is paid that.
    private (Award Award, Commitment Held) Bid(int p, Interval delivery)
    {
        var (product, offer) = (planned.Portfolio.Reserves[p], OfferFor(p, delivery));
        var size = product.StepMw is { } step ? step * Math.Floor(((offer?.Mw ?? 0) / step) + 1e-9) : offer?.Mw ?? 0;
        var price = past.ClearingPrice(product, delivery);
        var mw = size >= product.MinMw && (offer?.MinPrice ?? 0) <= price + 1e-6 ? size : 0;
        lostAuction |= mw < size;

        // The plan is told of the whole period, though the span may end inside it.
        var award = new Award(product.Name, product.DeliveryAround(delivery.Start, past.Zone), mw, price);
        return (award, new Commitment(p, delivery, new HeldReserve(mw, price)));
    }

    private TimedTarget[] TargetsAt(Instant time) =>
        [.. plan!.Reservoirs.Select(reservoir => reservoir.Targets.FirstOrDefault(target => target.Time >= time, reservoir.Targets[^1]))];

    // Cuts for a later time value today's level plus the change that the targets expect until then.
    private List<Cut> CutsFor(Instant end, TimedTarget[] targets)
    {
        var time = plan!.Cuts.FirstOrDefault(cut => cut.Time >= end, plan.Cuts[^1]).Time;
        double[] change = [.. TargetsAt(time).Zip(targets, (then, now) => then.Mean - now.Mean)];
        return [.. plan.Cuts.Where(cut => cut.Time == time)
            .Select(cut => new Cut(cut.Constant, [.. plan.Reservoirs.Select(reservoir => cut.Slopes.GetValueOrDefault(reservoir.Name))]))
            .Select(cut => cut with { Constant = cut.At(change) })];
    }
}
