using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers.Linear;
using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>A row that the future has given a node: its value is at most the cut or, for a limit, the cut is at least 0.</summary>
internal sealed class CutRow(Cut cut, bool isLimit)
{
    public Cut Cut => cut;

    public bool IsLimit => isLimit;

    /// <summary>For how many visits it has not been binding.</summary>
    public int Idle { get; set; }
}

/// <param name="FirstRow">After the first stage, where the rows begin that copy the state before it.</param>
/// <param name="After">The columns of the state after it.</param>
internal sealed record StagePart(NodePart Part, int Node, int FirstRow, int[] After);

/// <summary>
/// The linear program of one node of the graph and of any that are glued to it, with the cuts that it has lately needed and its last basis.
/// The state before it is its first columns. Stage −1 is the root, which only makes the first offers.
/// </summary>
internal sealed class NodeProgram
{
    /// <summary>Beyond any profit, in the unit of the cuts.</summary>
    public const double Plenty = 1e7;

    private readonly int[] kept;
    private readonly double[] constants;

    public NodeProgram(Futures futures, int stage, int node)
    {
        var (problem, layout, program) = (futures.Problem, futures.Layout, new SparseProgram());
        (Stage, Node, Inputs, Next) = (
            stage,
            node,
            stage < 0 ? 0 : futures.Dimensions(stage),
            futures.LastWith(stage) + 1
        );
        var model = new NodeModel(layout, program, softOffers: problem.IsLive);
        var state = layout
            .Before(Math.Max(0, stage))
            .Where(key => stage >= 0 || !key.IsOffered)
            .ToDictionary(key => key, key => layout.Initial(key) is var value ? program.Column(value, value, 0) : 0);
        int[] soFar = futures.Total is null ? [] : [program.Column(-Plenty, Plenty, 0)];
        var weight = futures.Total?.Weight ?? 0;
        var rewards = soFar.Where(_ => stage < 0).Select(column => (Column: column, Value: -weight)).ToList();
        model.Offer(state, Math.Max(0, stage));
        for (var t = stage; t >= 0 && t < Next; t++)
        {
            // A later stage gets a copy of the state, whose duals say what that is worth to it.
            var firstRow = program.RowLower.Count;
            if (t > stage)
            {
                node = problem.Stages[t].After(node)[0].Node;
                state = layout.Before(t).ToDictionary(key => key, key => program.Sum([(state[key], 1)]));
                soFar = Array.ConvertAll(soFar, column => program.Sum([(column, 1)]));
            }

            var part = model.Operate(t, node, state);
            var profit = part.Profit.Select(term => (term.Column, Value: term.Value / futures.Unit)).ToList();
            rewards.AddRange(profit.Select(term => (term.Column, (1 - weight) * term.Value)));
            (state, soFar) = (part.After, Array.ConvertAll(soFar, column => program.Sum(profit.Append((column, 1)))));
            Parts.Add(
                new StagePart(part, node, firstRow, [.. layout.Before(t + 1).Select(key => state[key]), .. soFar])
            );
        }

        Fan = Next < problem.Stages.Count ? problem.Stages[Next].After(node) : [];
        List<int> outputs = [.. layout.Before(Next).Select(key => state[key]), .. soFar];
        if (futures.Total is { } risk && Fan.Length == 0)
        {
            rewards.Add((program.Column(0, double.PositiveInfinity, 0), -risk.Weight / risk.Alpha));
            program.Row(0, double.PositiveInfinity, (rewards[^1].Column, 1), (soFar[0], 1));
        }

        var future =
            Fan.Length == 0
                ? program.Column(0, 0, 0)
                : program.Column(double.NegativeInfinity, double.PositiveInfinity, 0);
        var reward = new double[program.Lower.Count];
        rewards.ForEach(term => reward[term.Column] += term.Value);
        double[] objective = [.. reward];
        objective[future] = 1;
        foreach (var (column, cost) in Parts.SelectMany(one => one.Part.Nudges(futures.DearestMwh, futures.MwhPerUnit)))
        {
            objective[column] -= (1 - weight) * cost / futures.Unit;
        }

        // Columns that cannot move are left out.
        constants = [.. program.Lower];
        kept =
        [
            .. Enumerable
                .Range(0, constants.Length)
                .Where(j => j < Inputs || j == future || constants[j] != program.Upper[j] || outputs.Contains(j)),
        ];
        Lp = program.Packed(objective, kept);
        (Future, Outputs) = (Place(future), [.. outputs.Select(Place)]);
        Integers = [.. program.Integers.Select(Place).Where(j => j >= 0).OrderBy(j => Lp.Upper[j])];
        Offers =
        [
            .. layout
                .Before(Next)
                .Where(key => key.Kind == StateKind.Offer && state[key] >= Inputs)
                .Select(key => (key.Owner, Place(state[key]))),
        ];
        Reward = Array.ConvertAll(kept, j => reward[j]);
        FixedReward = Enumerable.Range(0, constants.Length).Where(j => Place(j) < 0).Sum(j => reward[j] * constants[j]);

        int Place(int column) => Array.BinarySearch(kept, column);
    }

    public int Stage { get; }

    public int Node { get; }

    /// <summary>The first stage that is not in the program.</summary>
    public int Next { get; }

    /// <summary>The way into that stage. Empty after the last.</summary>
    public Branch[] Fan { get; }

    public PackedProgram Lp { get; }

    public int Inputs { get; }

    public int[] Outputs { get; }

    /// <summary>The column of the value of what follows.</summary>
    public int Future { get; }

    /// <summary>Binaries first.</summary>
    public int[] Integers { get; }

    /// <summary>The offers that this node makes.</summary>
    public (int Offer, int Column)[] Offers { get; }

    /// <summary>By column, what it adds to the objective in this node.</summary>
    public double[] Reward { get; }

    public double FixedReward { get; }

    /// <summary>By stage, from its own on.</summary>
    public List<StagePart> Parts { get; } = [];

    public List<CutRow> Rows { get; } = [];

    /// <summary>Columns, then rows.</summary>
    public int[] Basis { get; set; } = [];

    /// <summary>Lowered when an offer that the relaxation allowed turned out impossible to deliver.</summary>
    public double MostOfferMw { get; set; } = double.PositiveInfinity;

    /// <summary>A solution with the columns that were left out, as the parts read it.</summary>
    public double[] Expanded(ReadOnlySpan<double> values)
    {
        double[] all = [.. constants];
        for (var j = 0; j < kept.Length; j++)
        {
            all[kept[j]] = values[j];
        }

        return all;
    }
}
