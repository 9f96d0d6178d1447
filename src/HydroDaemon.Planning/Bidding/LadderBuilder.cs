using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Cases.Reserves;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Bidding;

/// <summary>Builds the ladders for lots that are valued on the same problem.</summary>
/// <remarks>
/// <see cref="RangeAllocator"/> first shares the machines among the lots. Then each lot in turn gets its cost curve
/// from <see cref="CostCurveBuilder"/>, and its steps from <see cref="StepPricer"/>. A lot is charged the most that it
/// can add to any award of the lots before it, so that every combination of awards pays for itself.
/// </remarks>
/// <param name="valuations">
/// The main valuation first, and then those of other situations that pending bids may lead to. The highest cost counts.
/// </param>
internal sealed class LadderBuilder(
    SolvedPlan solved,
    PlanningInputs inputs,
    LotValuation[] valuations,
    SolveOptions options
)
{
    // A delivery's hours are summed from blocks, and rounded so that a whole number shows as one.
    private const int HoursDecimals = 6;

    private readonly Case planningCase = solved.Live!.Case;
    private readonly LotValuation valuation = valuations[0];
    private readonly CostCurveBuilder costCurves = new(solved, valuations, options);
    private readonly CostDriverFinder costDrivers = new(solved.Live!.Case.Portfolio, solved.Plan.Live!, valuations[0]);

    /// <param name="pendingBids">The bids for other lots, which may yet win.</param>
    /// <returns>By lot of the valuations, its ladder.</returns>
    public Ladder[] BuildLadders(IReadOnlyList<PendingBid> pendingBids)
    {
        OfferRange[] ranges = [.. valuation.OfferRanges.Select(range => range.InRoundSteps())];
        var allocatedMw = AllocateRanges(ranges, pendingBids);

        var ladders = new Ladder[ranges.Length];
        var earlierAwards = new EarlierAwards(valuation);
        foreach (var lot in valuation.LotsByWorth ?? OrderByPlannedRevenue(ranges))
        {
            var allocatedRange = ranges[lot] with { MaxMw = allocatedMw[lot] };
            var curve = costCurves.BuildCurve(lot, allocatedRange, earlierAwards.ListFor(lot, allocatedMw[lot]));
            var sizeLimit = FindSizeLimit(curve.Costs[^1].Mw, allocatedMw[lot], ranges[lot]);
            ladders[lot] = CreateLadder(lot, curve, sizeLimit);
            earlierAwards.Add(lot, ladders[lot]);
        }

        return ladders;
    }

    /// <summary>Gives each step the cost that it would have if no other lot won.</summary>
    private static List<BidStep> AddCostsAlone(
        IReadOnlyList<BidStep> steps,
        List<CostPoint> costsAlone,
        StepPricer pricer
    )
    {
        var completed = new List<BidStep>();
        var from = costsAlone[0];
        foreach (var step in steps)
        {
            var to = costsAlone.Find(point => point.Mw == step.TotalMw);
            completed.Add(step with { CostAlone = pricer.CostPerMwHour(from, to) });
            from = to;
        }

        return completed;
    }

    /// <summary>Shares the machines among each group of lots that overlap in time.</summary>
    /// <returns>By lot, the most that it may offer.</returns>
    private double[] AllocateRanges(OfferRange[] ranges, IReadOnlyList<PendingBid> pendingBids)
    {
        var allocatedMw = new double[ranges.Length];
        var plannedMw = valuation.PlannedMw;
        foreach (var lots in GroupOverlappingLots())
        {
            var pendingMw = planningCase.Portfolio.Reserves.Select(product => MaxPendingMw(product, lots, pendingBids));
            var offers = lots.ConvertAll(lot => valuation.Offers[lot]);
            var allocator = new RangeAllocator(
                valuation.Problem,
                offers,
                lots.ConvertAll(lot => ranges[lot]),
                [.. pendingMw]
            );
            foreach (var (lot, mw) in lots.Zip(allocator.Allocate([.. lots.Select(lot => plannedMw[lot])])))
            {
                allocatedMw[lot] = mw;
            }
        }

        return allocatedMw;
    }

    private List<List<int>> GroupOverlappingLots()
    {
        var groups = new List<List<int>>();
        foreach (var (index, lot) in valuation.Lots.Index().OrderBy(entry => entry.Item.Delivery.Start))
        {
            if (groups.Count == 0 || !groups[^1].Exists(other => valuation.Lots[other].Overlaps(lot)))
            {
                groups.Add([]);
            }

            groups[^1].Add(index);
        }

        return groups;
    }

    /// <summary>The most that a pending bid can win of a product, in hours that overlap some lots.</summary>
    private double MaxPendingMw(ReserveProduct product, List<int> lots, IReadOnlyList<PendingBid> pendingBids) =>
        pendingBids
            .Where(bid => bid.Product == product.Name)
            .Where(bid => lots.Exists(lot => valuation.Lots[lot].Delivery.OverlapHours(bid.Delivery) > 0))
            .Select(bid => bid.MaxMw)
            .Append(0)
            .Max();

    /// <summary>The first lot bears no cost of the others, so that place goes to the one that earns most.</summary>
    private IEnumerable<int> OrderByPlannedRevenue(OfferRange[] ranges) =>
        Enumerable
            .Range(0, ranges.Length)
            .OrderByDescending(lot => valuation.PlannedMw[lot] * ranges[lot].ExpectedRevenuePerMw);

    /// <summary>Tells why a lot's cost curve ends at <paramref name="largestCostedMw"/>.</summary>
    private LadderLimit FindSizeLimit(double largestCostedMw, double allocatedMw, OfferRange fullRange)
    {
        if (largestCostedMw < allocatedMw)
        {
            return LadderLimit.Water;
        }

        var hasCompetitors = valuation.Lots.Count > 1 || planningCase.Portfolio.Reserves.Count > 1;
        if (hasCompetitors && allocatedMw < fullRange.RoundDown(fullRange.MaxMw))
        {
            return LadderLimit.OtherProducts;
        }

        return LadderLimit.Machines;
    }

    private Ladder CreateLadder(int lot, CostCurve curve, LadderLimit sizeLimit)
    {
        var product = planningCase.Portfolio.Reserves[valuation.Lots[lot].Product];
        var delivery = valuation.Lots[lot].Delivery;
        var hours = valuation.OpenHoursOf(lot);
        var forecast = ClearingPriceForecast.ForLot(planningCase, inputs, valuation.Lots[lot]);
        var pricer = new StepPricer(product.Bid, hours, forecast);
        var (steps, isCapped) = pricer.PriceSteps(curve.Costs);

        var range = valuation.OfferRanges[lot];
        var expectedPrice = range.DiscountedHours > 0 ? range.ExpectedRevenuePerMw / range.DiscountedHours : 0;
        return new Ladder(
            product.Name,
            product.Direction,
            delivery.Start,
            delivery.End,
            Math.Round(hours, HoursDecimals),
            product.Bid.Pricing,
            expectedPrice,
            product.Bid.PriceCap,
            forecast.ResultCount,
            AddCostsAlone(steps, curve.CostsAlone, pricer),
            curve.Costs,
            isCapped ? LadderLimit.PriceCap : sizeLimit,
            costDrivers.FindDrivers(lot),
            product.Bid.Address
        );
    }
}
