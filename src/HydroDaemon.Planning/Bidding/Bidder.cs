using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Bidding;

/// <summary>The ladders of one auction, with the problems that valued them.</summary>
internal sealed record Bid(Instant Gate, IReadOnlyList<(Valuation Valuation, Ladder[] Ladders)> Parts)
{
    public IReadOnlyList<Ladder> Ladders => [.. Parts.SelectMany(part => part.Ladders).OrderBy(ladder => ladder.Start)];
}

/// <summary>
/// Prepares bids from a plan. A delivery that fills whole stages is valued by the plan's own policy, with all that follows it.
/// A shorter one is valued on its own hours and scenarios, against the plan's water values.
/// </summary>
/// <param name="live">What is known when bidding, which may be more than the plan knew.</param>
internal sealed class Bidder(SolvedPlan solved, LiveProblem live, SolveOptions options, GraphShape shape = GraphShape.Lattice)
{
    private readonly Case planned = live.Case;
    private readonly LivePlan plan = solved.Plan.Live!;
    private readonly List<StandingBid> standing = [.. live.Known.Bids];

    /// <summary>Each bid leaves room for those that were prepared before it.</summary>
    public Bid Prepare(Auction auction) => Planner.Unwrapped(() =>
    {
        standing.RemoveAll(bid => auction.Lots.Any(lot => NameOf(lot) == bid.Product && lot.Delivery.HoursShared(bid.Delivery) > 0));
        var (parts, whole) = (new List<(Valuation, Ladder[])>(), auction.Lots.Where(lot => OfferOf(lot) >= 0).ToList());
        if (whole.Count > 0)
        {
            var earlier = solved.Problem.FirstOffers.Where(offer => GateOf(solved.Problem.Offers[offer]) < auction.Gate).Except(whole.Select(OfferOf));
            Add(new Valuation(solved.Problem, solved.Policy, whole, whole.ConvertAll(OfferOf), solved.Simulation.Paths[0].Offers, [.. earlier]));
        }

        // Each delivery starts with no more water than is left if all before it have won.
        double[] left = [.. plan.Reservoirs.Select(_ => double.PositiveInfinity)];
        foreach (var lots in auction.Lots.Except(whole).GroupBy(lot => lot.Delivery))
        {
            var valuation = Alone([.. lots], left);
            var won = valuation.Under([[.. Add(valuation).Select(ladder => ladder.MostMw)]])[0];
            var paths = new Simulation(valuation.Problem, won?.Policy ?? valuation.Policy, solved.Seeds, options.Parallel).Paths;
            left = [.. left.Select((_, r) => planned.Portfolio.CyclesDaily(r) ? double.PositiveInfinity : paths.Min(path => path.Levels(0)[r]))];
        }

        return new Bid(auction.Gate, parts);

        Ladder[] Add(Valuation valuation)
        {
            var ladders = new LadderBuilder(planned, live.Known, plan, valuation).Build(standing);
            parts.Add((valuation, ladders));
            standing.AddRange(ladders.Select(ladder => ladder.Standing()));
            return ladders;
        }
    });

    private string NameOf(Lot lot) => planned.Portfolio.Reserves[lot.Product].Name;

    private Instant GateOf(OfferDecision offer) => planned.Portfolio.Reserves[offer.Product].GateClosure.For(offer.Delivery!.Value.Start, planned.Live.Zone);

    // The first offer of the plan that is this lot and nothing else, or −1.
    private int OfferOf(Lot lot) => planned.Portfolio.Reserves[lot.Product].Period < planned.Live.Step ? -1 : solved.Problem.FirstOffers
        .FirstOrDefault(index => solved.Problem.Offers[index] is var offer && (offer.Product, offer.Delivery) == (lot.Product, lot.Delivery), -1);

    private Valuation Alone(List<Lot> lots, double[] mostLevels)
    {
        var delivery = lots[0].Delivery;
        double[] levels = [.. plan.Reservoirs.Select((reservoir, r) => Math.Min(mostLevels[r], reservoir.Between(plan.At, delivery.Start).P10))];
        var portfolio = planned.Portfolio.Between(levels, [.. plan.Reservoirs.Select(reservoir => (double?)reservoir.TargetAt(delivery.End).WaterValue)]);
        var problem = new Problem(
            portfolio, live.GraphOf(delivery, shape), planned.Risk with { Weight = 0 },
            lots.ConvertAll(lot => new OfferDecision(lot.Product, 0, 0, 0, delivery)))
        {
            IsLive = true,
        }.Softened();
        var policy = SolverChoice.For(problem, "auto").Solver.SolveSoft(problem, options with { Gap = null }).Policy;
        return new Valuation(
            problem, policy, lots, [.. problem.FirstOffers], new Simulation(problem, policy, solved.Seeds, options.Parallel).Paths[0].Offers, []);
    }
}
