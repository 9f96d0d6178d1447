using System.Runtime.InteropServices;
using HydroDaemon.Planning.Solvers.Dynamic.Curves;

namespace HydroDaemon.Planning.Solvers.Dynamic;

/// <summary>Acts on the value functions of a backward recursion, and reads water values and prices from them.</summary>
/// <param name="root">The choices that are allowed in the first stage: all of the recursion's, or some.</param>
internal sealed class DynamicPolicy(
    Problem problem,
    StorageState storage,
    BackwardRecursion recursion,
    IReadOnlyList<OfferRange> offerRanges,
    OfferState root
) : IPolicy
{
    /// <summary>
    /// The water value on one path is the mean slope over this share of the lake to either side of the level. A smaller
    /// share would be more local, but also more at the mercy of a single kink.
    /// </summary>
    private const double RelativeSlopeRadius = 0.05;

    private readonly DynamicSimulator simulator = new(problem, storage, recursion, root);

    public void Simulate(IReadOnlyList<Trajectory> paths, ParallelOptions parallel) =>
        simulator.Follow(paths, parallel);

    /// <summary>
    /// An explicit case gets the exact slopes of the expected value function. A live case gets those of its concave
    /// hull, together with cuts, because a scheduler has to act on them.
    /// </summary>
    public StageWaterValues WaterValuesAfter(
        int stage,
        IReadOnlyList<Trajectory> paths,
        double[] meanLevels,
        double[][] levels
    )
    {
        // Every reservoir but the lake is an intake, whose water values stay 0.
        var atMean = new double[meanLevels.Length];
        var byLevel = Array.ConvertAll(levels, reservoirLevels => new double[reservoirLevels.Length]);
        if (storage.Lake is not { } lake || storage.MaxLevel <= 0)
        {
            return new StageWaterValues(atMean, byLevel, Cuts: []);
        }

        var exactCurve = ComputeExpectedValueAfter(stage, paths);
        if (!problem.IsLive)
        {
            atMean[lake] = exactCurve.SlopeAt(meanLevels[lake]);
            byLevel[lake] = Array.ConvertAll(levels[lake], exactCurve.SlopeAt);
            return new StageWaterValues(atMean, byLevel, Cuts: []);
        }

        var concaveCurve = new ConcaveValueCurve(exactCurve);
        atMean[lake] = concaveCurve.SlopeAt(meanLevels[lake]);
        byLevel[lake] = Array.ConvertAll(levels[lake], concaveCurve.SlopeAt);

        var reachedLevels = paths.Select(path => path.LevelsAfter(stage)[lake]).ToList();
        var minReached = reachedLevels.Min();
        var maxReached = reachedLevels.Max();
        var tangents = concaveCurve.GetTangents(minReached, maxReached);
        Cut ToCut(Tangent tangent) => new(tangent.Constant, SlopesByReservoir(lake, tangent.Slope));
        return new StageWaterValues(atMean, byLevel, tangents.ConvertAll(ToCut))
        {
            FinestCuts = [.. concaveCurve.ListAllTangents().Select(ToCut)],
            MaxOverestimate = concaveCurve.ComputeMaxOverestimate(tangents, minReached, maxReached),
        };
    }

    public double[]? WaterValuesOn(Trajectory path, int stage, double[] levels)
    {
        var value = recursion.ValueAfter(stage, path.Nodes[stage], simulator.ChoiceMadeIn(path, stage));
        if (storage.Lake is not { } lake || value is null || value.From == value.To)
        {
            return null;
        }

        var radius = RelativeSlopeRadius * storage.MaxLevel;
        var level = Math.Clamp(levels[lake], value.From, value.To);
        var lowLevel = Math.Max(value.From, level - radius);
        var highLevel = Math.Min(value.To, level + radius);
        var slope = (value.ValueAt(highLevel) - value.ValueAt(lowLevel)) / (highLevel - lowLevel);
        return SlopesByReservoir(lake, slope / problem.Stages[stage].Discount);
    }

    public ConditionalPlan?[] WithFirstOffers(IReadOnlyList<Dictionary<int, double>> firstOffers)
    {
        var comparer = ArrayComparer<double>.Instance;
        var combinationsByRequest = firstOffers.Select(ListCombinationsWith).ToList();

        // The combinations that are new to the recursion are evaluated together, which shares their work.
        var known = recursion.Root.Choices.Select(choice => choice.OfferMw);
        var unknown = combinationsByRequest.SelectMany(combinations => combinations).Except(known, comparer).ToList();
        recursion.AddFirstOffers(unknown);

        var choiceOf = recursion.Root.Choices.ToDictionary(choice => choice.OfferMw, comparer);
        var plans = new ConditionalPlan?[firstOffers.Count];
        foreach (var (request, combinations) in combinationsByRequest.Index())
        {
            plans[request] = RestrictFirstChoices(combinations.Select(combination => choiceOf[combination]));
        }

        return plans;
    }

    public double? BreakEvenPrice(int offer, IReadOnlyList<Trajectory> paths)
    {
        var stage = problem.Offers[offer].DecidedAt;
        var position = recursion.OfferLayout.PositionOf(offer, stage);
        var estimator = new BreakEvenEstimator(simulator, offerRanges[offer], stage, position, storage.LevelTolerance);
        return estimator.EstimatePrice(paths);
    }

    private OfferChoice? FindBestFirstChoice(OfferState state) =>
        state.FindBestChoice(BackwardRecursion.FirstSuccessorSet, storage.InitialLevel, storage.LevelTolerance);

    /// <summary>An array by reservoir that holds the lake's slope, and 0 for the intakes.</summary>
    private double[] SlopesByReservoir(int lake, double slope)
    {
        var slopes = new double[problem.Portfolio.Reservoirs.Count];
        slopes[lake] = slope;
        return slopes;
    }

    /// <summary>Averages the value functions that the paths face after a stage, in that stage's own money.</summary>
    private ExpectedValueCurve ComputeExpectedValueAfter(int stage, IReadOnlyList<Trajectory> paths)
    {
        var isLastStage = stage == problem.Stages.Count - 1;
        var lastBlock = problem.Stages[stage].Blocks.Count - 1;
        var discount = problem.Stages[stage].Discount;
        var endValueByNode = new PiecewiseLinear?[problem.Stages[stage].Nodes.Count];

        // Many paths face the very same curve, which then has to be evaluated only once.
        var weights = new Dictionary<PiecewiseLinear, double>();
        foreach (var path in paths)
        {
            var node = path.Nodes[stage];
            var valueFunction = recursion.ValueAfter(stage, node, simulator.ChoiceMadeIn(path, stage))!;
            if (isLastStage)
            {
                // Nothing follows the horizon, so there the water has its value from the level rule alone.
                endValueByNode[node] ??= storage.ApplyLevelRule(valueFunction, stage, node, lastBlock);
                valueFunction = endValueByNode[node]!;
            }

            ref var weight = ref CollectionsMarshal.GetValueRefOrAddDefault(weights, valueFunction, out _);
            weight += path.Probability / discount;
        }

        return new ExpectedValueCurve(weights, storage.MaxLevel);
    }

    /// <summary>Lists the root's combinations, with the given MW in place of their own for some offers.</summary>
    private List<double[]> ListCombinationsWith(Dictionary<int, double> givenMwByOffer)
    {
        var offers = recursion.OfferLayout.OffersKnownIn(0);
        var combinations = new List<double[]>();
        foreach (var choice in root.Choices)
        {
            var offerMw = choice.OfferMw.Select(
                (mw, position) => givenMwByOffer.GetValueOrDefault(offers[position], mw)
            );
            combinations.Add([.. offerMw]);
        }

        return [.. combinations.Distinct(ArrayComparer<double>.Instance)];
    }

    /// <summary>The best plan that starts with one of some choices, or null if none of them is feasible.</summary>
    private ConditionalPlan? RestrictFirstChoices(IEnumerable<OfferChoice> choices)
    {
        var restrictedRoot = new OfferState();
        restrictedRoot.Choices.AddRange(choices);
        if (FindBestFirstChoice(restrictedRoot) is not { } best)
        {
            return null;
        }

        var value = best.ValueFunctions[BackwardRecursion.FirstSuccessorSet]!.ValueAt(storage.InitialLevel);
        return new ConditionalPlan(value, new DynamicPolicy(problem, storage, recursion, offerRanges, restrictedRoot));
    }
}
