using HydroDaemon.Planning.Forecasting;

namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>Draws the nodes of the paths of a forward pass, one stage at a time.</summary>
/// <remarks>
/// The draws are stratified: with N paths, one falls into each N-th of the unit interval, in a random order.
/// Under nested risk a successor is drawn with the weight that the risk measure gives it at the path's state, so that
/// a plain mean over the paths estimates the risk-adjusted value.
/// </remarks>
/// <param name="seed">With the stage's end in calendar time it fixes the draws, so that re-plans are steady.</param>
/// <param name="riskWeightedPaths">How many of the paths are drawn by those weights. The rest ignore the risk.</param>
internal sealed class PathSampler(FutureValueFunctions futureValues, int seed, int riskWeightedPaths)
{
    // The entry for a path that has ended at an infeasible node.
    private const int NoNode = -1;

    /// <summary>Returns for each path the node that it enters in a stage.</summary>
    public int[] DrawNodes(int stage, ForwardStep[] currentSteps)
    {
        var draws = DrawStratified(stage, currentSteps.Length);
        var nodes = new int[currentSteps.Length];
        foreach (var (path, step) in currentSteps.Index())
        {
            var isRiskWeighted = futureValues.NestedRisk is not null && path < riskWeightedPaths;
            nodes[path] = step.IsFeasible ? PickSuccessor(stage, step, draws[path], isRiskWeighted) : NoNode;
        }

        return nodes;
    }

    private double[] DrawStratified(int stage, int count)
    {
        var stageKey = futureValues.Problem.Stages[stage].Time?.End.ToUnixTimeSeconds() ?? stage;
        var random = new RandomStreams("benders", seed).CreateRandom("paths", stageKey);
        var draws = new double[count];
        for (var stratum = 0; stratum < count; stratum++)
        {
            draws[stratum] = (stratum + random.NextDouble()) / count;
        }

        random.Shuffle(draws);
        return draws;
    }

    private int PickSuccessor(int stage, ForwardStep step, double draw, bool isRiskWeighted)
    {
        var successors = futureValues.Problem.Stages[stage].SuccessorsOf(step.Node);
        var weights = isRiskWeighted
            ? futureValues.RiskWeightsAt(stage, successors, step.OutgoingState)
            : Array.ConvertAll(successors, branch => branch.Probability);
        return successors[Search.SampleIndex(successors.Length, index => weights[index], draw)].Node;
    }
}
