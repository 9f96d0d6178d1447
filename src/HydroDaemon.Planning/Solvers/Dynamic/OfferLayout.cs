namespace HydroDaemon.Planning.Solvers.Dynamic;

/// <summary>
/// Which offers a stage knows of. A <i>holding</i> gives their MW: first those carried in from earlier stages, then those made now.
/// </summary>
internal sealed class OfferLayout
{
    private readonly Problem problem;
    private readonly IReadOnlyList<double[]> sizes;
    private readonly List<int>[] known;

    public OfferLayout(Problem problem, IReadOnlyList<double[]> sizes)
    {
        (this.problem, this.sizes) = (problem, sizes);
        known = [.. problem.Stages.Select(_ => new List<int>())];
        foreach (var (index, offer) in problem.Offers.Index().OrderBy(offer => offer.Item.DecidedAt))
        {
            for (var t = offer.DecidedAt; t <= offer.LastStage; t++)
            {
                known[t].Add(index);
            }
        }
    }

    /// <summary>The offer decision at each place of a holding.</summary>
    public IReadOnlyList<int> OffersKnownIn(int stage) => known[stage];

    /// <summary>Every way to add this stage's offers to those carried in. The first adds none.</summary>
    public List<double[]> EnumerateCombinations(int stage, double[] carried)
    {
        List<double[]> holdings = [carried];
        foreach (var offer in known[stage].Skip(carried.Length))
        {
            holdings = [.. holdings.SelectMany(holding => sizes[offer].Select(double[] (mw) => [.. holding, mw]))];
        }

        return holdings;
    }

    public double[] CarriedToNextStage(int stage, double[] holding) =>
        [.. holding.Where((_, i) => problem.Offers[known[stage][i]].LastStage > stage)];

    /// <summary>MW by product that are to be delivered in the stage.</summary>
    public double[] DeliveredMwByProduct(int stage, double[] holding)
    {
        var mw = new double[problem.Portfolio.Reserves.Count];
        foreach (
            var (i, offer) in known[stage]
                .Select(index => problem.Offers[index])
                .Index()
                .Where(offer => offer.Item.CoversStage(stage))
        )
        {
            mw[offer.Product] = holding[i];
        }

        return mw;
    }
}
