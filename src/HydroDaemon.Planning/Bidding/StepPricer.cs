using HydroDaemon.Planning.Cases.Reserves;

namespace HydroDaemon.Planning.Bidding;

/// <summary>These are the steps of a ladder, with whether the price cap has cut off further ones.</summary>
internal sealed record PricedSteps(IReadOnlyList<BidStep> Steps, bool IsCapped);

/// <summary>Turns the cost curve of a lot into the steps of its ladder, and sets what each step asks.</summary>
/// <remarks>
/// The steps join the corners (q, C) of the curve's lower convex hull; see <see cref="CostHull"/>. Per MW and hour, the
/// step from corner k − 1 to corner k has
/// <code>
/// cost  = max(0, (C(k) − C(k−1)) / (q(k) − q(k−1)) / hours)
/// price = cost, rounded up to a cent                                     if paid as cleared
/// price = the p up to the cap that maximises (p − cost) · P(p wins)      if paid as bid
/// </code>
/// Paid as cleared, the asking price decides only whether a step wins, so it is best to ask the cost. Paid as bid, a
/// higher price earns more and wins less often; there too the cost is first rounded up to a cent. In both cases the bid
/// is taken not to move the clearing price.
/// </remarks>
/// <param name="hours">The hours for which the lot is paid.</param>
internal sealed class StepPricer(BidRules rules, double hours, ClearingPriceForecast forecast)
{
    private const double Cent = 0.01;
    private const double CentsPerUnit = 100;

    // A cost that lies above a whole cent only by the solver's noise is not rounded up to the next.
    private const double NoiseCents = 1e-4;

    // A cost below a twentieth of a cent is the noise of a forecast, and a step with such a cost asks nothing.
    private const double NegligibleCost = 5e-4;

    // The difference of two sizes is rounded, so that 0.3 − 0.1 MW is bid as 0.2.
    private const int MwDecimals = 9;

    private readonly double priceCap = rules.PriceCap ?? double.MaxValue;

    /// <param name="costs">By rising MW, from 0 on.</param>
    public PricedSteps PriceSteps(List<CostPoint> costs)
    {
        // Prices are in whole cents, so a corner is of use only if the cost rises there by a cent per MW and hour.
        var hull = CostHull.FindCorners(costs, minSlopeIncrease: Cent * hours);
        var cornersWithinCap = TakeCornersWithinCap(hull);
        var corners = CostHull.ReduceToSteps(cornersWithinCap, rules.MaxSteps);
        return new PricedSteps(JoinCorners(corners), IsCapped: cornersWithinCap.Count < hull.Count);
    }

    /// <summary>The cost of the MW between two sizes, per MW and hour.</summary>
    public double CostPerMwHour(CostPoint from, CostPoint to)
    {
        var cost = CostHull.MarginalCost(from, to) / hours;
        return cost < NegligibleCost ? 0 : cost;
    }

    private static double RoundUpToCent(double price) =>
        Math.Max(0, Math.Ceiling((price / Cent) - NoiseCents)) / CentsPerUnit;

    private List<CostPoint> TakeCornersWithinCap(List<CostPoint> hull)
    {
        var count = 1;
        while (count < hull.Count && RoundUpToCent(CostPerMwHour(hull[count - 1], hull[count])) <= priceCap)
        {
            count++;
        }

        return hull[..count];
    }

    /// <summary>
    /// Makes a step of each edge between two corners. Edges that ask the same price become one step, or the grid
    /// operator could take the later without the earlier.
    /// </summary>
    private List<BidStep> JoinCorners(List<CostPoint> corners)
    {
        var edgePrices = corners.Zip(corners.Skip(1), ChooseAskingPrice).ToList();
        var steps = new List<BidStep>();
        var stepStart = corners[0];
        foreach (var (edge, price) in edgePrices.Index())
        {
            var endsStep = edge == edgePrices.Count - 1 || edgePrices[edge + 1] > price;
            if (endsStep)
            {
                var stepEnd = corners[edge + 1];
                steps.Add(CreateStep(stepStart, stepEnd, price));
                stepStart = stepEnd;
            }
        }

        return steps;
    }

    private BidStep CreateStep(CostPoint from, CostPoint to, double price)
    {
        var addedMw = Math.Round(to.Mw - from.Mw, MwDecimals);
        return new BidStep(addedMw, TotalMw: to.Mw, CostPerMwHour(from, to), price, forecast.WinProbability(price));
    }

    private double ChooseAskingPrice(CostPoint from, CostPoint to)
    {
        var cost = RoundUpToCent(CostPerMwHour(from, to));
        return rules.Pricing == Pricing.PayAsBid ? forecast.BestPayAsBidPrice(cost, priceCap) : cost;
    }
}
