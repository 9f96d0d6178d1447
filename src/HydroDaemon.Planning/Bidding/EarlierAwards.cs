using HydroDaemon.Planning.Plans.Deliveries;

namespace HydroDaemon.Planning.Bidding;

/// <summary>Lists the awards of the ladders built so far, beside each of which the next lot is valued.</summary>
/// <remarks>
/// On a plan these are all combinations. A window has too many lots for that. Lots in different hours compete for
/// water, so a lot costs most when all of them win. Lots in the same hours share a minimum load, so it may cost most
/// when those lose. A few awards therefore stand for all: none, all of each product, all but those in the lot's own
/// hours, and all. Some lots make others cheaper, as when one stops the pump and another the turbine. So a search adds
/// one more award, by leaving out of all whichever hours make the lot cost more.
/// </remarks>
internal sealed class EarlierAwards(LotValuation valuation)
{
    // Beyond this many combinations, a ladder is taken to win all or nothing, which saves time and may miss a more
    // expensive award in between.
    private const int MaxCombinations = 12;

    // The search leaves out neighbouring deliveries together, in at most this many groups. Each takes two solves.
    private const int MaxSearchGroups = 6;

    // A cost counts as higher only beyond this factor and this much money, which cover the solver's noise.
    private const double CostNoiseFactor = 1.001;
    private const double CostNoise = 0.01;

    private readonly IReadOnlyList<Lot> lots = valuation.Lots;

    /// <summary>By lot, the most that its ladder can win. It is 0 for the lots that have none yet.</summary>
    private readonly double[] maxMw = new double[valuation.Lots.Count];

    private List<double[]> combinations = [new double[valuation.Lots.Count]];

    /// <summary>
    /// Lists the awards for a lot, each in MW by lot. The first is nothing, and the last is the greatest.
    /// </summary>
    /// <param name="lotMaxMw">The most that the lot itself may offer.</param>
    public List<double[]> ListFor(int lot, double lotMaxMw)
    {
        if (!valuation.IsWindow)
        {
            return combinations;
        }

        var products = lots.Select(other => other.Product).Distinct();
        List<double[]> partialAwards =
        [
            AwardInFull(_ => false),
            .. products.Select(product => AwardInFull(other => other.Product == product)),
            AwardInFull(other => !other.Overlaps(lots[lot])),
            SearchDearestAward(lot, lotMaxMw),
        ];
        var all = AwardInFull(_ => true);
        return [.. partialAwards.Except([all], ArrayComparer<double>.Instance), all];
    }

    public void Add(int lot, Ladder ladder)
    {
        maxMw[lot] = ladder.MaxMw;
        if (valuation.IsWindow)
        {
            return;
        }

        var count = combinations.Count * (ladder.Steps.Count + 1);
        var canTryEveryStep = !valuation.Policy.IsExpensiveToSimulate && count <= MaxCombinations;
        double[] sizesMw = canTryEveryStep ? [0, .. ladder.Steps.Select(step => step.TotalMw)] : [0, ladder.MaxMw];
        combinations = [.. combinations.SelectMany(award => sizesMw.Distinct().Select(mw => award.WithLotAt(lot, mw)))];
    }

    /// <summary>Starts from all, and leaves out each group of deliveries without which the lot costs more.</summary>
    private double[] SearchDearestAward(int lot, double mw)
    {
        var dearest = AwardInFull(_ => true);
        var deliveries = lots.Where((_, index) => maxMw[index] > 0).Select(other => other.Delivery).Distinct().ToList();
        if (deliveries.Count < 2 || ComputeCost(lot, mw, dearest) is not { } highestCost)
        {
            return dearest;
        }

        var groupSize = (int)Math.Ceiling((double)deliveries.Count / MaxSearchGroups);
        foreach (var group in deliveries.OrderBy(delivery => delivery.Start).Chunk(groupSize))
        {
            double[] award = [.. lots.Zip(dearest, (other, otherMw) => group.Contains(other.Delivery) ? 0 : otherMw)];
            if (ComputeCost(lot, mw, award) is { } cost && cost > (CostNoiseFactor * highestCost) + CostNoise)
            {
                dearest = award;
                highestCost = cost;
            }
        }

        return dearest;
    }

    /// <summary>
    /// What a size of a lot adds to the cost of an award, or null if the two cannot be held together.
    /// </summary>
    private double? ComputeCost(int lot, double mw, double[] award)
    {
        var plans = valuation.PlansUnder([award, award.WithLotAt(lot, mw)]);
        return plans[0]?.Value - plans[1]?.Value;
    }

    private double[] AwardInFull(Func<Lot, bool> wins) =>
        [.. lots.Select((lot, index) => wins(lot) ? maxMw[index] : 0)];
}
