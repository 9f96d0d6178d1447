using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Bidding;

/// <summary>
/// Values the lots of one problem in turn. Each is charged the most that it can add to any award of those before it,
/// so that every combination of awards pays for itself.
/// </summary>
/// <param name="valuations">The plan's own, and any others that earlier awards may lead to. The dearest counts.</param>
internal sealed class LadderBuilder(
    SolvedPlan solved,
    PlanningInputs inputs,
    LotValuation[] valuations,
    SolveOptions options
)
{
    private const int MostSizes = 128;
    private const int MostValuations = 500;
    private const int CostlySizes = 5;
    private const int MostCombinations = 12;
    private const double Cent = 0.01;
    private const int CostlyPaths = 24;

    private readonly Case planningCase = solved.Live!.Case;
    private readonly LivePlan plan = solved.Plan.Live!;
    private readonly LotValuation valuation = valuations[0];
    private readonly Problem problem = valuations[0].Problem;

    /// <param name="others">The bids for other lots that may yet win.</param>
    public Ladder[] Build(IReadOnlyList<PendingBid> others)
    {
        OfferRange[] sizes = [.. valuation.OfferRanges.Select(size => size.InRoundSteps())];
        double[] elsewhere =
        [
            .. planningCase.Portfolio.Reserves.Select(product =>
                others
                    .Where(bid =>
                        bid.Product == product.Name
                        && valuation.Lots.Any(lot => lot.Delivery.OverlapHours(bid.Delivery) > 0)
                    )
                    .Select(bid => bid.MaxMw)
                    .Append(0)
                    .Max()
            ),
        ];
        var most = new RangeAllocator(problem, valuation.Offers, sizes, elsewhere).Allocate(valuation.PlannedMw);
        var (ladders, awards) = (new Ladder[sizes.Length], new List<double[]> { new double[sizes.Length] });
        foreach (
            var lot in Enumerable
                .Range(0, sizes.Length)
                .OrderByDescending(lot => valuation.PlannedMw[lot] * sizes[lot].ExpectedRevenuePerMw)
        )
        {
            var costs = Costs(lot, sizes[lot] with { MaxMw = most[lot] }, awards);
            var end =
                costs[^1].Mw < most[lot] ? LadderLimit.Water
                : most[lot] < sizes[lot].RoundDown(sizes[lot].MaxMw)
                && (sizes.Length > 1 || planningCase.Portfolio.Reserves.Count > 1)
                    ? LadderLimit.OtherProducts
                : LadderLimit.Machines;
            var ladder = ladders[lot] = LadderOf(lot, costs, end);
            double[] corners =
                !valuation.Policy.IsExpensiveToSimulate && awards.Count * (ladder.Steps.Count + 1) <= MostCombinations
                    ? [0, .. ladder.Steps.Select(step => step.TotalMw)]
                    : [0, ladder.MaxMw];
            awards = [.. awards.SelectMany(award => corners.Distinct().Select(mw => With(award, lot, mw)))];
        }

        return ladders;
    }

    private static double[] With(double[] award, int lot, double mw) => [.. award[..lot], mw, .. award[(lot + 1)..]];

    private static double InCents(double price) => Math.Max(0, Math.Ceiling((price / Cent) - 1e-4)) / 100;

    // In the money of the delivery. A size that cannot be held beside some award is left out.
    private List<CostPoint> Costs(int lot, OfferRange sizes, List<double[]> awards)
    {
        var count = valuation.Policy.IsExpensiveToSimulate
            ? CostlySizes / Math.Min(2, awards.Count)
            : Math.Min(MostSizes, MostValuations / awards.Count);
        double[] tried =
        [
            .. sizes
                .SpreadSizes(count)
                .Append(Math.Min(sizes.MaxMw, sizes.RoundDown(valuation.PlannedMw[lot])))
                .Distinct()
                .Order(),
        ];
        var plans = valuations
            .Select(one =>
                one.PlansUnder([.. tried.SelectMany(mw => awards.Select(award => With(award, lot, mw)))])
                    .Chunk(awards.Count)
                    .ToList()
            )
            .ToList();
        var product = planningCase.Portfolio.Reserves[valuation.Lots[lot].Product];
        var (leastLoads, dearest) = (
            product.Turbines.Sum(turbine => planningCase.Portfolio.Turbines[turbine].MinMw),
            solved.MaxPricePerMwh
        );

        // What costs more than its power could ever be worth is a penalty for a limit that breaks later.
        var costs = (
            from size in tried.Index().Skip(1)
            let losses = plans
                .SelectMany(own => own[0].Zip(own[size.Index]).Where(pair => pair.First is not null))
                .Select(pair => pair.First!.Value - pair.Second?.Value)
                .ToList()
            where
                losses.Count > 0
                && !losses.Contains(null)
                && losses.Max() <= 2 * dearest * sizes.DiscountedHours * ((2 * size.Item) + leastLoads)
            select (
                size.Index,
                Point: new CostPoint(
                    size.Item,
                    losses.Max()!.Value * valuation.OpenHoursOf(lot) / sizes.DiscountedHours
                )
            )
        ).ToList();
        double[]? anyway = null;
        var holds =
            costs.Count == 0 || !Breaks(costs.Count - 1)
                ? costs.Count
                : Search.FirstIndexWhere(costs.Count - 1, Breaks);
        return [new(0, 0), .. costs.Take(holds).Select(cost => cost.Point)];

        bool Breaks(int i) =>
            Strain(costs[i].Index)
                .Zip(anyway ??= Strain(0))
                .Any(pair => pair.First > (1.001 * pair.Second) + (1e-4 * dearest));

        double[] Strain(int size) =>
            [.. valuations.Zip(plans, (one, own) => own[size][^1] is { } with ? PenaltyOf(one, with.Policy, lot) : 0)];
    }

    // The mean penalty for the limits that are broken until the end of a delivery.
    private double PenaltyOf(LotValuation of, IPolicy policy, int lot) =>
        new Simulation(
            of.Problem,
            policy,
            solved.RandomStreams,
            options.Parallel,
            policy.IsExpensiveToSimulate ? CostlyPaths : 10 * CostlyPaths
        )
            .DistributionOf(path =>
                Enumerable
                    .Range(0, of.Problem.Offers[of.Offers[lot]].LastStage + 1)
                    .Sum(t => of.Problem.Penalties!.CostOf(t, path.FlowsIn(t)))
            )
            .Mean;

    private Ladder LadderOf(int lot, List<CostPoint> costs, LadderLimit end)
    {
        var (product, delivery, hours) = (
            planningCase.Portfolio.Reserves[valuation.Lots[lot].Product],
            valuation.Lots[lot].Delivery,
            valuation.OpenHoursOf(lot)
        );
        var (rules, past) = (product.Bid, ClearingPriceForecast.ForLot(planningCase, inputs, valuation.Lots[lot]));
        var (hull, cap) = (CostHull.FindCorners(costs, Cent * hours), rules.PriceCap ?? double.MaxValue);
        var allowed = hull.TakeWhile((corner, i) => i == 0 || InCents(Cost(hull[i - 1], corner)) <= cap).ToList();

        // Steps that ask the same price are one step, or an operator could take the later without the earlier.
        var corners = CostHull.ReduceToSteps(allowed, rules.MaxSteps);
        double[] prices = [.. corners.Skip(1).Select((corner, i) => Price(InCents(Cost(corners[i], corner))))];
        var ends = prices
            .Index()
            .Where(step => step.Index == prices.Length - 1 || prices[step.Index + 1] > step.Item)
            .ToList();
        var steps = ends.Select(
                (step, i) =>
                    (From: corners[i == 0 ? 0 : ends[i - 1].Index + 1], To: corners[step.Index + 1], Price: step.Item)
            )
            .Select(step => new BidStep(
                Math.Round(step.To.Mw - step.From.Mw, 9),
                step.To.Mw,
                Cost(step.From, step.To),
                step.Price,
                past.WinProbability(step.Price)
            ));
        var sizes = valuation.OfferRanges[lot];
        return new Ladder(
            product.Name,
            product.Direction,
            delivery.Start,
            delivery.End,
            Math.Round(hours, 6),
            rules.Pricing,
            sizes.DiscountedHours > 0 ? sizes.ExpectedRevenuePerMw / sizes.DiscountedHours : 0,
            rules.PriceCap,
            past.ResultCount,
            [.. steps],
            costs,
            allowed.Count < hull.Count ? LadderLimit.PriceCap : end,
            Drivers(lot, product),
            rules.Address
        );

        double Cost(CostPoint from, CostPoint to) => Math.Max(0, CostHull.MarginalCost(from, to) / hours);

        double Price(double cost) => rules.Pricing == Pricing.PayAsBid ? past.BestPayAsBidPrice(cost, cap) : cost;
    }

    private CostDrivers Drivers(int lot, ReserveProduct product)
    {
        var (portfolio, offer) = (planningCase.Portfolio, problem.Offers[valuation.Offers[lot]]);
        var (turbine, pump) = product.Turbines is [var first, ..]
            ? (portfolio.Turbines[first], (Pump?)null)
            : (null, portfolio.Pumps[product.Pumps[0]]);
        var blocks = problem
            .Stages.SelectMany((stage, t) => stage.Blocks.Select((block, b) => (T: t, B: b, block.Hours)))
            .Where(at => offer.CoversStage(at.T));
        var price = portfolio.Zones[turbine?.Zone ?? pump!.Zone].Price is { } market
            ? blocks.Sum(at => at.Hours * problem.Graph.ExpectedValueOf(market, at.T, at.B))
                / blocks.Sum(at => at.Hours)
            : (double?)null;
        var water = turbine is null
            ? Worth(pump!.To) - (pump.From is { } source ? Worth(source) : 0)
            : Worth(new WaterTransfer(turbine.From, turbine.UnitsPerMwh)) - turbine.To.Sum(Worth);
        return new CostDrivers(
            turbine?.Name ?? pump!.Name,
            turbine?.MinMw ?? 0,
            price,
            turbine is not null && portfolio.Reservoirs[turbine.From].IsIntake ? null : water
        );

        double Worth(WaterTransfer water) =>
            water.UnitsPerMwh * plan.Reservoirs[water.Reservoir].TargetAt(valuation.Lots[lot].Delivery.End).WaterValue;
    }
}
