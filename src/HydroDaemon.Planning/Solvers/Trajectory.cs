using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Solvers;

/// <summary>One scenario, and what a policy does in it.</summary>
internal sealed class Trajectory(Problem problem, int[] nodes, double probability)
{
    private readonly int reservoirs = problem.Portfolio.Reservoirs.Count;
    private readonly int width = problem.FlowLayout.Width;
    private readonly double[] levels = new double[nodes.Length * problem.Portfolio.Reservoirs.Count];
    private readonly double[] amounts = new double[nodes.Length * problem.FlowLayout.Width];
    private readonly double[]?[] blockAmounts = new double[problem.StagesWithTargetTimes][];
    private double[][]? prices;

    public int[] Nodes => nodes;

    public double Probability => probability;

    /// <summary>MW, by offer decision.</summary>
    public double[] Offers { get; } = new double[problem.Offers.Count];

    /// <summary>Discounted, with the end value, and less the penalties for broken limits.</summary>
    public double Objective { get; set; }

    /// <summary>By reservoir, at the end of a stage.</summary>
    public Span<double> LevelsAfter(int stage) => levels.AsSpan(stage * reservoirs, reservoirs);

    /// <summary>The stage's ledger.</summary>
    public Span<double> FlowsIn(int stage) => amounts.AsSpan(stage * width, width);

    /// <summary>Whether the stage has targets inside it, so that each block's ledger is wanted.</summary>
    public bool KeepsBlockFlows(int stage) => stage < blockAmounts.Length;

    /// <summary>The ledgers of the stage's blocks, one after the other.</summary>
    public Span<double> BlockFlowsIn(int stage) =>
        blockAmounts[stage] ??= new double[problem.Stages[stage].Blocks.Count * width];

    /// <summary>The marginal price of a zone in a stage; NaN where the method cannot tell.</summary>
    public double ZonePriceIn(int stage, int zone) => prices?[stage][zone] ?? double.NaN;

    public void RecordStage(int stage, NodeOperation run)
    {
        (Objective, (prices ??= new double[nodes.Length][])[stage]) = (Objective + run.Objective, run.Prices);
        if (KeepsBlockFlows(stage))
        {
            blockAmounts[stage] = run.Flows;
        }

        var sums = FlowsIn(stage);
        for (var k = 0; k < run.Flows.Length; k++)
        {
            sums[k % width] += run.Flows[k];
        }
    }

    /// <summary>Notes a part of the state before a stage, or after the last.</summary>
    public void RecordState(int stage, StateKey key, double value)
    {
        if (key.Kind == StateKind.Level && stage > 0)
        {
            LevelsAfter(stage - 1)[key.Owner] = value;
        }
        else if (key.Kind == StateKind.Offer)
        {
            Offers[key.Owner] = Math.Max(0, Math.Round(value, 7));
        }
    }
}
