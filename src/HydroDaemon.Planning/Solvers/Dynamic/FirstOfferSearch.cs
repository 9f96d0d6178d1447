namespace HydroDaemon.Planning.Solvers.Dynamic;

/// <summary>
/// Refines the first offers, because they are the ones that are published. Where the recursion has tried only a grid
/// of sizes, this closes in on the best size between them.
/// </summary>
/// <remarks>
/// It is a compass search: each round halves the stride of each offer, and tries one stride less and one stride more
/// than the best choice so far. All that it tries is added to the choices of the recursion's root.
/// </remarks>
internal sealed class FirstOfferSearch(
    BackwardRecursion recursion,
    StorageState storage,
    Resolution resolution,
    IReadOnlyList<OfferRange> offerRanges
)
{
    /// <summary>
    /// An offer without steps is refined to this share of its greatest size. Half that share would take one more round.
    /// </summary>
    private const double RelativePrecision = 1e-4;

    private readonly IReadOnlyList<int> firstOffers = recursion.OfferLayout.OffersKnownIn(0);

    /// <summary>Runs the search. Returns null if no choice is feasible from the initial level.</summary>
    public OfferChoice? FindBestChoice()
    {
        var stridesMw = firstOffers.Select(InitialStrideMw).ToArray();
        var tried = recursion.Root.Choices.Select(choice => choice.OfferMw).ToHashSet(ArrayComparer<double>.Instance);
        while (FindBestChoiceSoFar() is { } best)
        {
            HalveStrides(stridesMw);
            var neighbours = ListNeighbours(best.OfferMw, stridesMw);
            if (neighbours.Count == 0)
            {
                return best;
            }

            var untried = neighbours.Except(tried, ArrayComparer<double>.Instance).ToList();
            tried.UnionWith(untried);
            recursion.AddFirstOffers(untried);
        }

        return null;
    }

    private OfferChoice? FindBestChoiceSoFar() =>
        recursion.Root.FindBestChoice(
            BackwardRecursion.FirstSuccessorSet,
            storage.InitialLevel,
            storage.LevelTolerance
        );

    /// <summary>The spacing of an offer's grid of sizes, or 0 if the grid has every size that there is.</summary>
    private double InitialStrideMw(int offer)
    {
        var range = offerRanges[offer];
        var positiveSizesTried = resolution.OfferSizesTried[offer].Length - 1;
        if (positiveSizesTried >= range.SizeCount)
        {
            return 0;
        }

        // A grid that has only the greatest size is one cell wide.
        var cellCount = Math.Max(1, positiveSizesTried - 1);
        return (range.MaxMw - range.MinMw) / cellCount;
    }

    /// <summary>
    /// Halves each stride, but not below the offer's step. One that is fine enough already becomes 0.
    /// </summary>
    private void HalveStrides(double[] stridesMw)
    {
        foreach (var (position, offer) in firstOffers.Index())
        {
            var range = offerRanges[offer];
            var finestStrideMw = range.StepMw ?? (RelativePrecision * range.MaxMw);
            var strideMw = stridesMw[position];
            stridesMw[position] = strideMw > finestStrideMw ? Math.Max(strideMw / 2, range.StepMw ?? 0) : 0;
        }
    }

    /// <summary>Lists the combinations that differ from a given one by one stride in one offer.</summary>
    private List<double[]> ListNeighbours(double[] offerMw, double[] stridesMw)
    {
        var neighbours = new List<double[]>();
        foreach (var (position, strideMw) in stridesMw.Index())
        {
            if (strideMw > 0)
            {
                neighbours.Add(WithSize(offerMw, position, offerMw[position] - strideMw));
                neighbours.Add(WithSize(offerMw, position, offerMw[position] + strideMw));
            }
        }

        return neighbours;
    }

    /// <summary>Copies a combination, with one offer set to the allowed size that is nearest to some MW.</summary>
    private double[] WithSize(double[] offerMw, int position, double mw)
    {
        double[] changed = [.. offerMw];
        changed[position] = offerRanges[firstOffers[position]].RoundToNearest(mw);
        return changed;
    }
}
