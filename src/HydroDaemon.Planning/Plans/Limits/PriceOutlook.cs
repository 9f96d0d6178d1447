using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Cases.Reserves;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Limits;

namespace HydroDaemon.Planning.Plans.Limits;

/// <summary>Says what the market can pay for one more MWh of water, from each stage on.</summary>
/// <remarks>
/// No MWh earns more than one that has the turbines to itself, and is sold at the best moment that can be recognised.
/// That is a problem of optimal stopping. With p(n) the highest discounted price among the blocks of node n:
/// <code>
/// best(n) = max( p(n), E[best(m) over the successors m of n] )
/// </code>
/// After the last stage the end value takes the place of the expectation. A planner who is averse to risk may give the
/// dear successors more weight, so the expectation is the highest that the risk measure allows.
/// </remarks>
internal sealed class PriceOutlook
{
    private readonly Problem problem;
    private readonly Portfolio portfolio;
    private readonly double reservePayPerMwh;

    // Where demand cannot always be bought, power may be worth as much as the dearest plant. Otherwise this is null.
    private readonly double? scarcityPrice;

    // These three are by stage, and discounted to the start of the plan.
    private readonly double[] expectedBest;
    private readonly double[] highest;
    private readonly double[] lowest;

    public PriceOutlook(Problem problem)
    {
        this.problem = problem;
        portfolio = problem.Portfolio;
        reservePayPerMwh = portfolio.Reserves.Sum(ComputePayPerForcedMwh);
        expectedBest = new double[problem.Stages.Count];
        highest = new double[problem.Stages.Count];
        lowest = new double[problem.Stages.Count];

        var mwhPerUnit = portfolio.ComputeEnergyEquivalents();
        if (Enumerable.Range(0, portfolio.Zones.Count).Any(MayLackPower))
        {
            scarcityPrice = Penalties.MaxPricePerMwh(portfolio, problem.Graph, mwhPerUnit);
        }

        var endValuePerMwh = portfolio
            .Turbines.Select(turbine => (portfolio.Reservoirs[turbine.From].EndValue ?? 0) / mwhPerUnit[turbine.From])
            .Append(0)
            .Max();
        RecurseFromHorizon(endValuePerMwh * problem.Stages[^1].Discount);
    }

    /// <summary>What a MWh is expected to earn at best, in this stage or later.</summary>
    public double ExpectedBestFrom(int stage) => expectedBest[stage] / problem.Stages[stage].Discount;

    /// <summary>The most that a MWh earns in any scenario, in this stage or later.</summary>
    public double HighestFrom(int stage) => highest[stage] / problem.Stages[stage].Discount;

    /// <summary>The least that a MWh earns in any scenario, in this stage or later, and at most 0.</summary>
    public double LowestFrom(int stage) => lowest[stage] / problem.Stages[stage].Discount;

    private void RecurseFromHorizon(double endValue)
    {
        var highestSoFar = endValue;
        var lowestSoFar = 0.0;
        double[] bestOfNextStage = [];
        for (var t = problem.Stages.Count - 1; t >= 0; t--)
        {
            var best = new double[problem.Stages[t].Nodes.Count];
            for (var node = 0; node < best.Length; node++)
            {
                var prices = FindPriceRange(t, node);
                var isLast = t == problem.Stages.Count - 1;
                var valueOfWaiting = isLast ? endValue : EvaluateSuccessors(t + 1, node, bestOfNextStage);
                best[node] = Math.Max(prices.Max, valueOfWaiting);
                expectedBest[t] += problem.Graph.NodeProbability(t, node) * best[node];
                highestSoFar = Math.Max(highestSoFar, prices.Max);
                lowestSoFar = Math.Min(lowestSoFar, prices.Min);
            }

            // The sum of the probabilities may be rounded above 1.
            expectedBest[t] = Math.Min(expectedBest[t], highestSoFar);
            highest[t] = highestSoFar;
            lowest[t] = lowestSoFar;
            bestOfNextStage = best;
        }
    }

    private double EvaluateSuccessors(int stage, int nodeBefore, double[] bestByNode)
    {
        var successors = problem.Stages[stage].SuccessorsOf(nodeBefore);
        var losses = Array.ConvertAll(successors, branch => -bestByNode[branch.Node]);
        var probabilities = Array.ConvertAll(successors, branch => branch.Probability);
        var risk = problem.Risk.WithWeightTimes(problem.Stages[stage].RiskWeightFactor);
        return -risk.Evaluate(losses, probabilities);
    }

    /// <summary>The least and the most that a turbine's MWh earns in the blocks of a node, discounted.</summary>
    private PriceRange FindPriceRange(int stage, int node)
    {
        var min = 0.0;
        var max = scarcityPrice ?? 0;
        for (var block = 0; block < problem.Stages[stage].Blocks.Count; block++)
        {
            var at = problem.Graph.ContextAt(stage, node, block);
            foreach (var zone in portfolio.Zones)
            {
                var price = zone.Price?.ValueAt(at) ?? 0;
                var gridFee = zone.GridFee?.ValueAt(at) ?? 0;
                foreach (var turbine in portfolio.Turbines)
                {
                    var margin = price - RunningCosts.PerMwh(turbine.Cost, turbine.Fuel, at);
                    min = Math.Min(min, margin);
                    max = Math.Max(max, margin + gridFee);
                }
            }
        }

        var discount = problem.Stages[stage].Discount;
        return new PriceRange(discount * min, discount * (max + reservePayPerMwh));
    }

    /// <summary>What a product pays at most for each MWh that a turbine must make in order to hold it.</summary>
    private double ComputePayPerForcedMwh(ReserveProduct product)
    {
        var mwHoursPerMwh = 0.0;
        foreach (var turbine in product.Turbines.Select(index => portfolio.Turbines[index]))
        {
            var offerMw = Math.Min(product.MaxMw ?? double.MaxValue, problem.Graph.MaxValueOf(turbine.MaxMw));
            var forcedMw = turbine.MinMw + (product.DownFactor * offerMw);
            if (forcedMw > 0)
            {
                mwHoursPerMwh = Math.Max(mwHoursPerMwh, offerMw / forcedMw);
            }
        }

        return mwHoursPerMwh * Math.Max(0, problem.Graph.MaxValueOf(product.Price));
    }

    private bool MayLackPower(int zone)
    {
        var hasLoad =
            problem.Graph.MaxValueOf(portfolio.Zones[zone].DemandMw) > 0
            || portfolio.Contracts.Any(contract => contract.Zone == zone);
        return hasLoad && !portfolio.Zones[zone].CanBuyAnyAmount;
    }

    private readonly record struct PriceRange(double Min, double Max);
}
