namespace HydroDaemon.Planning.Solvers.Dynamic;

/// <summary>Estimates the price at which one offer just pays for the profit from energy that it displaces.</summary>
/// <remarks>
/// The recursion has valued every size of the offer, so its opportunity cost can be read off. With the value Q of a
/// choice in which the stage's other offers stay as they were made,
/// <code>
/// cost(mw) = Q(0) − (Q(mw) − mw · expected revenue per MW).
/// </code>
/// The price is the cost for each MW and discounted hour, over the paths on which the offer is made.
/// </remarks>
/// <param name="stage">The stage in which the offer is decided.</param>
/// <param name="position">The offer's position in the combinations of that stage.</param>
internal sealed class BreakEvenEstimator(
    DynamicSimulator simulator,
    OfferRange range,
    int stage,
    int position,
    double levelTolerance
)
{
    /// <summary>
    /// The paths that are looked at for a later offer. More would steady the figure, but take longer.
    /// </summary>
    private const int MaxPaths = 200;

    /// <summary>Estimates the price per MW and hour, or returns null if the offer is feasible on no path.</summary>
    /// <param name="paths">Paths that the simulator has followed.</param>
    public double? EstimatePrice(IReadOnlyList<Trajectory> paths)
    {
        var costsWhereMade = new List<OfferCost>();
        var costsWhereNotMade = new List<OfferCost>();

        // All paths start alike, so one is enough for a first offer.
        foreach (var path in paths.Take(stage == 0 ? 1 : MaxPaths))
        {
            var chosenMw = simulator.ChoiceMadeIn(path, stage).OfferMw;
            if (FindOpportunityCost(simulator.StartOf(path, stage), chosenMw) is { } cost)
            {
                var costs = chosenMw[position] > 0 ? costsWhereMade : costsWhereNotMade;
                costs.Add(cost);
            }
        }

        if (costsWhereMade.Count > 0)
        {
            return PriceOf(costsWhereMade.Sum(offer => offer.Cost) / costsWhereMade.Sum(offer => offer.Mw));
        }

        if (costsWhereNotMade.Count > 0)
        {
            // The median is taken, so that the few scenarios in which no price would do cannot decide the figure.
            var costsPerMw = costsWhereNotMade.Select(offer => offer.CostPerMw).Order().ToList();
            return PriceOf(costsPerMw[costsPerMw.Count / 2]);
        }

        return null;
    }

    private double PriceOf(double costPerMw) => Math.Max(0, costPerMw / range.DiscountedHours);

    /// <summary>
    /// Finds the cost of the size that was offered. Where nothing was, it takes the size that would be the first to
    /// pay as the price rises. Returns null if there is nothing feasible to compare.
    /// </summary>
    private OfferCost? FindOpportunityCost(StageStart start, double[] chosenMw)
    {
        var sizes = ListFeasibleSizes(start, chosenMw);
        if (sizes.FindLast(size => size.Mw == 0) is not { } noOffer)
        {
            return null;
        }

        var offeredMw = chosenMw[position];
        var candidates = sizes.FindAll(size => offeredMw > 0 ? size.Mw == offeredMw : size.Mw != 0);
        return candidates
            .Select(size => new OfferCost(size.Mw, noOffer.ValueWithoutRevenue - size.ValueWithoutRevenue))
            .MinBy(offer => offer.CostPerMw);
    }

    /// <summary>Values the feasible choices that differ from the chosen one in nothing but this offer.</summary>
    private List<SizeValue> ListFeasibleSizes(StageStart start, double[] chosenMw)
    {
        var sizes = new List<SizeValue>();
        foreach (var choice in start.State.Choices)
        {
            if (!OtherOffersAreEqual(choice.OfferMw, chosenMw))
            {
                continue;
            }

            if (choice.ValueAt(start.SuccessorSet, start.Level, levelTolerance) is { } value)
            {
                var mw = choice.OfferMw[position];
                sizes.Add(new SizeValue(mw, value - (mw * range.ExpectedRevenuePerMw)));
            }
        }

        return sizes;
    }

    private bool OtherOffersAreEqual(ReadOnlySpan<double> first, ReadOnlySpan<double> second) =>
        first[..position].SequenceEqual(second[..position])
        && first[(position + 1)..].SequenceEqual(second[(position + 1)..]);

    /// <summary>Holds the value of the plan with one size of the offer, less what the offer itself earns.</summary>
    private sealed record SizeValue(double Mw, double ValueWithoutRevenue);

    /// <summary>Holds the discounted opportunity cost of one size of the offer.</summary>
    private sealed record OfferCost(double Mw, double Cost)
    {
        public double CostPerMw => Cost / Mw;
    }
}
