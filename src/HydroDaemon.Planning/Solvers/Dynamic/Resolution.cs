namespace HydroDaemon.Planning.Solvers.Dynamic;

/// <summary>Says how finely the dynamic program works: with how many knots, and with which sizes of offers.</summary>
/// <remarks>
/// Effort is counted in work and not in seconds, so that a plan is the same on every machine. The counts and budgets
/// in this type are tuned: raising one buys accuracy with time and memory.
/// </remarks>
/// <param name="Tolerance">The error in money that one approximation of a value function may have.</param>
/// <param name="MinKnots">The knots that a table adds to its initial ones even if it is within the tolerance.</param>
/// <param name="MaxKnots">The most knots that a table adds to its initial ones.</param>
/// <param name="OfferSizesTried">By offer decision, the MW that are tried, in ascending order from 0.</param>
internal sealed record Resolution(double Tolerance, int MinKnots, int MaxKnots, IReadOnlyList<double[]> OfferSizesTried)
{
    /// <summary>The cells of the even grid from which a table of several curves starts.</summary>
    public const int InitialGridCells = 24;

    // The quick pass. Its knot budget is the knots of a table times the Bellman steps of the whole recursion.
    private const double QuickCombinations = 5;

    private const double QuickKnotBudget = 2e5;
    private const int QuickMinKnots = 24;
    private const int QuickMaxKnots = 200;

    // The first offers of a live case are published, so the quick pass tries more of their combinations: as many as fit
    // into a budget of Bellman steps. FirstOfferSearch then closes in on the best size between them.
    private const double LiveFirstStepBudget = 4000;
    private const double MinLiveFirstCombinations = 6;
    private const double MaxLiveFirstCombinations = 64;

    // The fine pass. Its step budget is the combinations of offers times the nodes of the graph.
    private const double FineStepBudget = 2e5;
    private const double FineMinCombinations = 64;
    private const double FineMaxCombinations = 4096;
    private const double FineKnotBudget = 4e7;
    private const int FineMinKnots = 32;
    private const int FineMaxKnots = 20_000;

    /// <summary>
    /// A stage has up to three approximations (the knots, the risk curve, and the thinning of the best choice), and
    /// each may err both ways.
    /// </summary>
    private const int ErrorsPerStage = 6;

    /// <summary>
    /// Chooses the resolution of the quick pass: a few sizes for each offer, many for the first offers of a live case,
    /// and as many knots as a fixed amount of work allows.
    /// </summary>
    public static Resolution ForFixedEffort(Problem problem, IReadOnlyList<OfferRange> offerRanges)
    {
        var firstCombinations = problem.IsLive ? CountLiveFirstCombinations(problem) : QuickCombinations;
        var sizes = ChooseOfferSizes(problem, offerRanges, firstCombinations, QuickCombinations, sufficientStepMw: 0);
        var knots = (int)Math.Clamp(QuickKnotBudget / CountBellmanSteps(problem, sizes), QuickMinKnots, QuickMaxKnots);
        return new Resolution(Tolerance: 0, MinKnots: knots, MaxKnots: knots, sizes);
    }

    /// <summary>
    /// Chooses the resolution of the fine pass, which keeps the sum of all errors within an amount of money as far as
    /// the budgets of work allow.
    /// </summary>
    public static Resolution ForErrorBudget(double errorBudget, Problem problem, IReadOnlyList<OfferRange> offerRanges)
    {
        // Offers that may have any size are tried on a grid. That loses at most the revenue of one step of each, so
        // where there are such offers, the grid gets one half of the budget and the knots get the other.
        var continuousRevenuePerMw = offerRanges.Where(IsContinuous).Sum(range => range.MaxRevenuePerMw);
        var budgetShare = continuousRevenuePerMw > 0 ? errorBudget / 2 : errorBudget;
        var sufficientStepMw = budgetShare / continuousRevenuePerMw;

        var nodeCount = problem.Stages.Sum(stage => stage.Nodes.Count);
        var combinations = Math.Clamp(FineStepBudget / nodeCount, FineMinCombinations, FineMaxCombinations);
        var sizes = ChooseOfferSizes(problem, offerRanges, combinations, combinations, sufficientStepMw);

        // However great the work, this pass may use as many knots as the quick one ever does.
        var maxKnots = (int)Math.Clamp(FineKnotBudget / CountBellmanSteps(problem, sizes), QuickMaxKnots, FineMaxKnots);
        var tolerance = budgetShare / (ErrorsPerStage * problem.Stages.Count);
        return new Resolution(tolerance, FineMinKnots, maxKnots, sizes);
    }

    private static double CountLiveFirstCombinations(Problem problem)
    {
        var nodeCount = problem.Stages.Take(problem.StagesWithFirstOffers).Sum(stage => stage.Nodes.Count);
        return Math.Clamp(LiveFirstStepBudget / nodeCount, MinLiveFirstCombinations, MaxLiveFirstCombinations);
    }

    private static bool IsContinuous(OfferRange range) => double.IsInfinity(range.SizeCount);

    /// <summary>Chooses the sizes of each offer so that a stage has about a given number of combinations.</summary>
    /// <param name="firstCombinations">That number for the first offers.</param>
    /// <param name="laterCombinations">That number for all other offers.</param>
    /// <param name="sufficientStepMw">The step below which continuous offers need no finer grid, or 0 for none.</param>
    private static double[][] ChooseOfferSizes(
        Problem problem,
        IReadOnlyList<OfferRange> offerRanges,
        double firstCombinations,
        double laterCombinations,
        double sufficientStepMw
    )
    {
        var offerCountByStage = CountPossibleOffersByStage(problem, offerRanges);
        var sizes = new double[problem.Offers.Count][];
        foreach (var (offer, decision) in problem.Offers.Index())
        {
            var concurrentOffers = Math.Max(1, offerCountByStage[decision.DecidedAt..(decision.LastStage + 1)].Max());
            var combinations = decision.DecidedAt == 0 ? firstCombinations : laterCombinations;
            var range = offerRanges[offer];
            sizes[offer] = range.SpreadSizes(CountSizes(range, combinations, concurrentOffers, sufficientStepMw));
        }

        return sizes;
    }

    /// <summary>The number of sizes besides 0 to try for an offer that shares a stage with others.</summary>
    private static int CountSizes(OfferRange range, double combinations, int concurrentOffers, double sufficientStepMw)
    {
        // With n sizes besides 0 for each of k offers, there are (n + 1)^k combinations.
        var count = Math.Pow(combinations, 1.0 / concurrentOffers) - 1;
        if (IsContinuous(range) && sufficientStepMw > 0)
        {
            count = Math.Min(count, 2 + ((range.MaxMw - range.MinMw) / sufficientStepMw));
        }

        // The smallest and the greatest size are always tried, and one between them unless many offers multiply.
        var minCount = concurrentOffers > 2 ? 2 : 3;
        return (int)Math.Max(minCount, count);
    }

    private static int[] CountPossibleOffersByStage(Problem problem, IReadOnlyList<OfferRange> offerRanges)
    {
        var counts = new int[problem.Stages.Count];
        foreach (var decision in problem.Offers.Where((_, offer) => offerRanges[offer].IsPossible))
        {
            for (var stage = decision.DecidedAt; stage <= decision.LastStage; stage++)
            {
                counts[stage]++;
            }
        }

        return counts;
    }

    /// <summary>Counts one step for each node and each combination of offers in its stage.</summary>
    private static double CountBellmanSteps(Problem problem, double[][] sizesByOffer)
    {
        var stepsByStage = problem.Stages.Select(stage => (double)stage.Nodes.Count).ToArray();
        foreach (var (offer, decision) in problem.Offers.Index())
        {
            for (var stage = decision.DecidedAt; stage <= decision.LastStage; stage++)
            {
                stepsByStage[stage] *= sizesByOffer[offer].Length;
            }
        }

        return stepsByStage.Sum();
    }
}
