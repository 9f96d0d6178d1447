using HydroDaemon.Planning.Solvers.Heads;
using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Solvers;

/// <summary>Holds one scenario, and records what a policy does in it.</summary>
internal sealed class Trajectory(Problem problem, int[] nodes, double probability)
{
    /// <summary>Offers are rounded to this many decimals, which removes the noise of a solver's tolerances.</summary>
    private const int OfferDecimals = 7;

    private readonly int reservoirCount = problem.Portfolio.Reservoirs.Count;
    private readonly int flowWidth = problem.FlowLayout.Width;

    // These two hold one stage after the other.
    private readonly double[] levels = new double[nodes.Length * problem.Portfolio.Reservoirs.Count];
    private readonly double[] flows = new double[nodes.Length * problem.FlowLayout.Width];

    private readonly double[] objectiveByStage = new double[nodes.Length];
    private readonly double[]?[] blockFlowsByStage = new double[problem.StagesUpToLastWithBlockFlows][];

    /// <summary>The prices by stage and zone, or null if the method gives none.</summary>
    private double[][]? zonePrices;

    /// <summary>The heads by stage, or null if no turbine has one.</summary>
    private HeadOperation[]? heads;

    /// <summary>The discounted part-load losses by stage, or null if there can be none.</summary>
    private double[]? partLoadLosses;

    /// <summary>The scenario: its node in each stage.</summary>
    public int[] Nodes => nodes;

    public double Probability => probability;

    /// <summary>The MW that are offered, by offer decision.</summary>
    public double[] Offers { get; } = new double[problem.Offers.Count];

    /// <summary>The discounted profit, with the end value of the water and less the penalties.</summary>
    public double Objective { get; private set; }

    /// <summary>What the path earns with the true heads beyond its objective, in which they are linear.</summary>
    public double HeadCorrection => heads?.Sum(head => head.Correction) ?? 0;

    /// <summary>The <see cref="HeadCorrection"/>, less what turbines lose by running off their best points.</summary>
    public double YieldCorrection => HeadCorrection - (partLoadLosses?.Sum() ?? 0);

    /// <summary>Removes the noise of a solver's tolerances from the MW of an offer.</summary>
    public static double RoundOffer(double mw) => Math.Max(0, Math.Round(mw, OfferDecimals));

    /// <summary>The part of the <see cref="Objective"/> that is earned in a stage. The last has the end value.</summary>
    public double ObjectiveIn(int stage) => objectiveByStage[stage];

    /// <summary>The part of the <see cref="YieldCorrection"/> that belongs to a stage.</summary>
    public double YieldCorrectionIn(int stage) => (heads?[stage].Correction ?? 0) - (partLoadLosses?[stage] ?? 0);

    /// <summary>Adds discounted money to the objective of a stage, and so to that of the path.</summary>
    public void AddObjective(int stage, double amount)
    {
        objectiveByStage[stage] += amount;
        Objective += amount;
    }

    /// <summary>The level of each reservoir at the end of a stage.</summary>
    public Span<double> LevelsAfter(int stage) => levels.AsSpan(stage * reservoirCount, reservoirCount);

    /// <summary>The flow vector of a whole stage.</summary>
    public Span<double> FlowsIn(int stage) => flows.AsSpan(stage * flowWidth, flowWidth);

    /// <summary>The flow vectors of a stage's blocks, one after the other.</summary>
    public Span<double> BlockFlowsIn(int stage)
    {
        blockFlowsByStage[stage] ??= new double[problem.Stages[stage].Blocks.Count * flowWidth];
        return blockFlowsByStage[stage];
    }

    /// <summary>The marginal price of a zone in a stage, or NaN if the method cannot tell.</summary>
    public double ZonePriceIn(int stage, int zone) => zonePrices is null ? double.NaN : zonePrices[stage][zone];

    /// <summary>By block and then by turbine, the points that the path's heads reached in a stage.</summary>
    public HeadPoint[] HeadPointsIn(int stage) => heads![stage].Points;

    /// <summary>Records what was done in the node of a stage.</summary>
    public void RecordStage(int stage, NodeOperation operation)
    {
        AddObjective(stage, operation.Objective);
        zonePrices ??= new double[nodes.Length][];
        zonePrices[stage] = operation.Prices;
        if (operation.Heads is not null)
        {
            heads ??= new HeadOperation[nodes.Length];
            heads[stage] = operation.Heads;
        }

        RecordFlows(stage, operation.Flows);
    }

    /// <summary>Records the flows of a stage, whose offers must be recorded already.</summary>
    /// <param name="planned">One vector for each block if the problem needs those, and else one for the stage.</param>
    public void RecordFlows(int stage, double[] planned)
    {
        var actual = problem.HasPartLoadLosses ? DeductPartLoadLosses(stage, planned) : planned;
        if (problem.Stages[stage].KeepsBlockFlows)
        {
            blockFlowsByStage[stage] = actual;
        }

        var stageFlows = FlowsIn(stage);
        for (var i = 0; i < actual.Length; i++)
        {
            stageFlows[i % flowWidth] += actual[i];
        }
    }

    /// <summary>Records one part of the state before a stage, if it is a level or an offer.</summary>
    /// <param name="stage">The stage, or the number of stages for the state at the horizon.</param>
    public void RecordState(int stage, StateKey key, double value)
    {
        if (key.Kind == StateKind.Level && stage > 0)
        {
            LevelsAfter(stage - 1)[key.Owner] = value;
        }
        else if (key.Kind == StateKind.Offer)
        {
            Offers[key.Owner] = RoundOffer(value);
        }
    }

    /// <summary>Returns a copy with the true energy, since several paths may share the planned flows.</summary>
    private double[] DeductPartLoadLosses(int stage, double[] planned)
    {
        double[] actual = [.. planned];
        var losses = new PartLoadLosses(problem, stage, nodes[stage], Offers);
        partLoadLosses ??= new double[nodes.Length];
        for (var block = 0; block <= problem.LastBlockOf(stage); block++)
        {
            var lostMoney = losses.Deduct(block, actual.AsSpan(block * flowWidth, flowWidth));
            partLoadLosses[stage] += problem.Stages[stage].Discount * lostMoney;
        }

        return actual;
    }
}
