namespace HydroDaemon.Planning.Solvers.Dynamic;

/// <summary>
/// Lays out the offers that matter in each stage: those that have been made, and whose delivery is not yet over.
/// </summary>
/// <remarks>
/// A <i>combination</i> is an array with the MW of each of these offers. Those that are carried in from earlier stages
/// come first, and those that are made in the stage itself follow.
/// </remarks>
internal sealed class OfferLayout
{
    private readonly Problem problem;
    private readonly IReadOnlyList<double[]> sizesByOffer;
    private readonly List<int>[] offersByStage;

    /// <param name="sizesByOffer">By offer decision, the MW that are tried, starting with 0.</param>
    public OfferLayout(Problem problem, IReadOnlyList<double[]> sizesByOffer)
    {
        this.problem = problem;
        this.sizesByOffer = sizesByOffer;
        offersByStage = [.. problem.Stages.Select(_ => new List<int>())];
        foreach (var (offer, decision) in problem.Offers.Index().OrderBy(entry => entry.Item.DecidedAt))
        {
            for (var stage = decision.DecidedAt; stage <= decision.LastStage; stage++)
            {
                offersByStage[stage].Add(offer);
            }
        }
    }

    /// <summary>For each position in a combination of the stage, the index of its offer decision.</summary>
    public IReadOnlyList<int> OffersKnownIn(int stage) => offersByStage[stage];

    /// <summary>The position of an offer decision in the combinations of a stage.</summary>
    public int PositionOf(int offer, int stage) => offersByStage[stage].IndexOf(offer);

    /// <summary>
    /// Lists every way to add the stage's own offers to those carried in. The list starts with the combination in which
    /// all of the stage's own offers are 0 MW.
    /// </summary>
    public List<double[]> EnumerateCombinations(int stage, double[] carriedMw)
    {
        List<double[]> combinations = [carriedMw];
        foreach (var offer in offersByStage[stage].Skip(carriedMw.Length))
        {
            var extended = new List<double[]>();
            foreach (var combination in combinations)
            {
                foreach (var mw in sizesByOffer[offer])
                {
                    extended.Add([.. combination, mw]);
                }
            }

            combinations = extended;
        }

        return combinations;
    }

    /// <summary>The MW of those offers in a combination whose delivery goes on after the stage.</summary>
    public double[] CarriedToNextStage(int stage, double[] combination) =>
        [.. combination.Where((_, position) => DecisionAt(stage, position).LastStage > stage)];

    /// <summary>By reserve product, the MW that a combination delivers in the stage itself.</summary>
    public double[] DeliveredMwByProduct(int stage, double[] combination)
    {
        var mwByProduct = new double[problem.Portfolio.Reserves.Count];
        for (var position = 0; position < combination.Length; position++)
        {
            var decision = DecisionAt(stage, position);
            if (decision.CoversStage(stage))
            {
                mwByProduct[decision.Product] = combination[position];
            }
        }

        return mwByProduct;
    }

    private OfferDecision DecisionAt(int stage, int position) => problem.Offers[offersByStage[stage][position]];
}
