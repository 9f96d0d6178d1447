using HydroDaemon.Planning.Bidding;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Studies;

/// <summary>Calls the daemon's planning function with what is known, bids as the daemon does, and passes on what it publishes: targets and cuts.</summary>
internal sealed class PlanFollower(
    HistoricalData past,
    Case planningCase,
    Interval span,
    CalendarStep every,
    GraphShape shape,
    SolveOptions options
) : IStrategy
{
    private readonly Queue<(int Product, Interval Delivery, Instant Gate)> auctions = new(
        planningCase
            .Portfolio.Reserves.SelectMany(
                (product, p) =>
                    product.AuctionsWithin(span, past.Zone).Select(auction => (p, auction.Delivery, auction.Gate))
            )
            .OrderBy(auction => auction.Gate)
    );

    private readonly List<(ReserveAward Award, ReserveObligation Held)> results = [];
    private SolvedPlan? solved;
    private bool wasSurprised;

    private LivePlan Plan => solved!.Plan.Live!;

    public SchedulerInstructions InstructionsFor(Interval day, double[] levels)
    {
        results.RemoveAll(result => result.Award.Delivery.End <= day.Start);
        var closing = new List<(Lot Lot, Instant Gate)>();
        while (auctions.TryPeek(out var next) && next.Gate <= day.End)
        {
            var delivery = planningCase
                .Portfolio.Reserves[auctions.Dequeue().Product]
                .DeliveryContaining(next.Delivery.Start, past.Zone);
            closing.Add((new Lot(next.Product, delivery), next.Gate));
        }

        var before = solved?.Plan.Live;
        if (
            before is null
            || wasSurprised
            || every.PeriodContaining(day.Start, past.Zone).Start == day.Start
            || before.Cuts.All(cut => cut.Time < day.End)
            || closing.Exists(auction =>
                planningCase.Portfolio.Reserves[auction.Lot.Product].Period >= planningCase.Live.Step
            )
        )
        {
            (solved, wasSurprised) = (
                Planner.SolveWithPolicy(planningCase, Known(day.Start, levels), options, shape),
                false
            );
        }

        var closed = new List<(ReserveAward Award, ReserveObligation Held)>();
        foreach (var auction in closing.GroupBy(one => one.Gate, one => one.Lot))
        {
            var live =
                Plan != before && closed.Count == 0
                    ? solved!.Live!
                    : new LiveProblem(planningCase, Known(day.Start, levels), options.Parallel);
            var won = new Bidder(solved!, live, options, shape)
                .Prepare(new Auction(auction.Key, [.. auction]))
                .Ladders.Select(Result)
                .ToList();
            results.AddRange(won);
            closed.AddRange(won);
        }

        var targets = TargetsAt(day.End);
        return new SchedulerInstructions(
            Plan.Cuts.Count == 0 ? [] : [Plan.IndexedCutsAt(Instant.Min(day.End, Plan.Cuts[^1].Time))],
            results.ConvertAll(result => result.Held)
        )
        {
            Targets = targets,
            WasReplanned = Plan != before,
            TargetMove = Plan != before && before is not null ? Move(before, Plan) : null,
            AuctionResults = closed.ConvertAll(result => result.Award),
        };
    }

    private static double? Move(LivePlan before, LivePlan after) =>
        before
            .Reservoirs.Zip(after.Reservoirs)
            .Where(lake => lake.First.Capacity > 0)
            .SelectMany(lake =>
                lake.First.Targets.Join(
                    lake.Second.Targets.Where(target => after.StageEnds.Contains(target.Time)),
                    old => old.Time,
                    now => now.Time,
                    double? (old, now) => Math.Abs(now.Mean - old.Mean) / lake.First.Capacity
                )
            )
            .Average();

    private PlanningInputs Known(Instant now, double[] levels) =>
        past.InputsKnownAt(now) with
        {
            Levels =
            [
                .. planningCase.Portfolio.Lakes.Select(lake => new MeasuredLevel(
                    planningCase.Portfolio.Reservoirs[lake].Name,
                    now,
                    levels[lake]
                )),
            ],
            Awards = results.ConvertAll(result => result.Award),
            PreviousPlan = solved?.Plan.Live,
        };

    // The plan is told of the whole period, though the span may end inside it.
    private (ReserveAward Award, ReserveObligation Held) Result(Ladder ladder)
    {
        var (p, product) = planningCase.Portfolio.Reserves.Index().First(one => one.Item.Name == ladder.Product);
        var delivery = new Interval(ladder.Start, Instant.Min(ladder.End, span.End));
        var (mw, price) = ladder.ClearAt(past.ClearingPrice(product, delivery));
        wasSurprised |= product.Period >= CalendarStep.Week && mw != ladder.PlannedMw;
        return (
            new ReserveAward(product.Name, ladder.Delivery, mw, price),
            new ReserveObligation(p, delivery, new HeldReserve(mw, price))
        );
    }

    private TimedTarget[] TargetsAt(Instant time) => [.. Plan.Reservoirs.Select(reservoir => reservoir.TargetAt(time))];
}
