using HydroDaemon.Planning.Cases;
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
    // Later lots are valued under each combination of earlier awards. Beyond this many, a ladder is taken to win all or
    // nothing, which saves time and may miss a more expensive award in between.
    private const int MaxAwardCombinations = 12;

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
        double[] pendingMw = [.. planningCase.Portfolio.Reserves.Select(product => MaxPendingMw(product, pendingBids))];
        var allocator = new RangeAllocator(valuation.Problem, valuation.Offers, ranges, pendingMw);
        var allocatedMw = allocator.Allocate(valuation.PlannedMw);

        var ladders = new Ladder[ranges.Length];
        List<double[]> earlierAwards = [new double[ranges.Length]];
        foreach (var lot in OrderByPlannedRevenue(ranges))
        {
            var allocatedRange = ranges[lot] with { MaxMw = allocatedMw[lot] };
            var costs = costCurves.BuildCurve(lot, allocatedRange, earlierAwards);
            var sizeLimit = FindSizeLimit(costs[^1].Mw, allocatedMw[lot], ranges[lot]);
            ladders[lot] = CreateLadder(lot, costs, sizeLimit);
            earlierAwards = CombineAwards(earlierAwards, lot, ladders[lot]);
        }

        return ladders;
    }

    /// <summary>The most that a pending bid can win of a product, in hours that overlap these lots.</summary>
    private double MaxPendingMw(ReserveProduct product, IReadOnlyList<PendingBid> pendingBids) =>
        pendingBids
            .Where(bid => bid.Product == product.Name)
            .Where(bid => valuation.Lots.Any(lot => lot.Delivery.OverlapHours(bid.Delivery) > 0))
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

    private Ladder CreateLadder(int lot, List<CostPoint> costs, LadderLimit sizeLimit)
    {
        var product = planningCase.Portfolio.Reserves[valuation.Lots[lot].Product];
        var delivery = valuation.Lots[lot].Delivery;
        var hours = valuation.OpenHoursOf(lot);
        var forecast = ClearingPriceForecast.ForLot(planningCase, inputs, valuation.Lots[lot]);
        var (steps, isCapped) = new StepPricer(product.Bid, hours, forecast).PriceSteps(costs);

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
            steps,
            costs,
            isCapped ? LadderLimit.PriceCap : sizeLimit,
            costDrivers.FindDrivers(lot),
            product.Bid.Address
        );
    }

    /// <summary>Combines each earlier award with each that a new ladder can win. The last is the greatest.</summary>
    private List<double[]> CombineAwards(List<double[]> earlierAwards, int lot, Ladder ladder)
    {
        var combinationCount = earlierAwards.Count * (ladder.Steps.Count + 1);
        var canTryEveryStep = !valuation.Policy.IsExpensiveToSimulate && combinationCount <= MaxAwardCombinations;
        double[] sizesMw = canTryEveryStep ? [0, .. ladder.Steps.Select(step => step.TotalMw)] : [0, ladder.MaxMw];
        return [.. earlierAwards.SelectMany(award => sizesMw.Distinct().Select(mw => award.WithLotAt(lot, mw)))];
    }
}
