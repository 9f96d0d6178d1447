namespace HydroDaemon.Planning.Solvers;

/// <summary>One scenario, and what a policy does in it.</summary>
internal sealed class Trajectory(Problem problem, int[] nodes, double probability)
{
    private readonly int reservoirs = problem.Portfolio.Reservoirs.Count;
    private readonly int width = problem.Ledger.Width;
    private readonly double[] levels = new double[nodes.Length * problem.Portfolio.Reservoirs.Count];
    private readonly double[] amounts = new double[nodes.Length * problem.Ledger.Width];
    private readonly double[]?[] blockAmounts = new double[problem.Stages.TakeWhile(stage => stage.Marks.Count > 0).Count()][];

    public int[] Nodes => nodes;

    public double Probability => probability;

    /// <summary>MW, by offer decision.</summary>
    public double[] Offers { get; } = new double[problem.Offers.Count];

    /// <summary>Discounted, with the end value, and less the penalties for broken limits.</summary>
    public double Gain { get; set; }

    /// <summary>By reservoir, at the end of a stage.</summary>
    public Span<double> Levels(int stage) => levels.AsSpan(stage * reservoirs, reservoirs);

    /// <summary>The stage's ledger.</summary>
    public Span<double> Amounts(int stage) => amounts.AsSpan(stage * width, width);

    /// <summary>Whether the stage has targets inside it, so that each block's ledger is wanted.</summary>
    public bool KeepsBlocks(int stage) => stage < blockAmounts.Length;

    /// <summary>The ledgers of the stage's blocks, one after the other.</summary>
    public Span<double> BlockAmounts(int stage) => blockAmounts[stage] ??= new double[problem.Stages[stage].Blocks.Count * width];
}
