using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers.Linear;
using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>A row that the future has given a node: its value is at most the cut or, for a limit, the cut is at least 0.</summary>
internal sealed class CutRow(Cut cut, bool isLimit)
{
    public Cut Cut => cut;

    public bool IsFeasibilityCut => isLimit;

    /// <summary>For how many visits it has not been binding.</summary>
    public int IdleVisits { get; set; }
}

/// <param name="FirstRow">After the first stage, where the rows begin that copy the state before it.</param>
/// <param name="After">The columns of the state after it.</param>
internal sealed record StagePart(NodeColumns Part, int Node, int FirstRow, int[] After);

/// <summary>
/// The linear program of one node of the graph and of any that are glued to it, with the cuts that it has lately needed and its last basis.
/// The state before it is its first columns. Stage −1 is the root, which only makes the first offers.
/// </summary>
internal sealed class NodeProgram
{
    /// <summary>Beyond any profit, in the unit of the cuts.</summary>
    public const double ProfitBound = 1e7;

    private readonly int[] kept;
    private readonly double[] constants;

    public NodeProgram(FutureValueFunctions futures, int stage, int node)
    {
        var (problem, layout, program) = (futures.Problem, futures.Layout, new SparseProgram());
        (Stage, Node, IncomingStateCount, NextStage) = (
            stage,
            node,
            stage < 0 ? 0 : futures.StateDimension(stage),
            futures.LastMergedStage(stage) + 1
        );
        var model = new NodeModel(layout, program, softOffers: problem.IsLive);
        var state = layout
            .KeysBefore(Math.Max(0, stage))
            .Where(key => stage >= 0 || !key.BelongsToOffer)
            .ToDictionary(
                key => key,
                key => layout.InitialValue(key) is var value ? program.AddColumn(value, value, 0) : 0
            );
        int[] soFar = futures.TotalRisk is null ? [] : [program.AddColumn(-ProfitBound, ProfitBound, 0)];
        var weight = futures.TotalRisk?.Weight ?? 0;
        var rewards = soFar.Where(_ => stage < 0).Select(column => (Column: column, Value: -weight)).ToList();
        model.AddOfferDecisions(state, Math.Max(0, stage));
        for (var t = stage; t >= 0 && t < NextStage; t++)
        {
            // A later stage gets a copy of the state, whose duals say what that is worth to it.
            var firstRow = program.RowLower.Count;
            if (t > stage)
            {
                node = problem.Stages[t].SuccessorsOf(node)[0].Node;
                state = layout.KeysBefore(t).ToDictionary(key => key, key => program.AddSumColumn([(state[key], 1)]));
                soFar = Array.ConvertAll(soFar, column => program.AddSumColumn([(column, 1)]));
            }

            var part = model.AddNode(t, node, state);
            var profit = part.Profit.Select(term => (term.Column, Value: term.Value / futures.MoneyUnit)).ToList();
            rewards.AddRange(profit.Select(term => (term.Column, (1 - weight) * term.Value)));
            (state, soFar) = (
                part.OutgoingState,
                Array.ConvertAll(soFar, column => program.AddSumColumn(profit.Append((column, 1))))
            );
            Parts.Add(
                new StagePart(part, node, firstRow, [.. layout.KeysBefore(t + 1).Select(key => state[key]), .. soFar])
            );
        }

        Successors = NextStage < problem.Stages.Count ? problem.Stages[NextStage].SuccessorsOf(node) : [];
        List<int> outputs = [.. layout.KeysBefore(NextStage).Select(key => state[key]), .. soFar];
        if (futures.TotalRisk is { } risk && Successors.Length == 0)
        {
            rewards.Add((program.AddColumn(0, double.PositiveInfinity, 0), -risk.Weight / risk.Alpha));
            program.AddRow(0, double.PositiveInfinity, (rewards[^1].Column, 1), (soFar[0], 1));
        }

        var future =
            Successors.Length == 0
                ? program.AddColumn(0, 0, 0)
                : program.AddColumn(double.NegativeInfinity, double.PositiveInfinity, 0);
        var reward = new double[program.Lower.Count];
        rewards.ForEach(term => reward[term.Column] += term.Value);
        double[] objective = [.. reward];
        objective[future] = 1;
        foreach (
            var (column, cost) in Parts.SelectMany(one =>
                one.Part.SpillTieBreakCosts(futures.MaxPricePerMwh, futures.EnergyEquivalents)
            )
        )
        {
            objective[column] -= (1 - weight) * cost / futures.MoneyUnit;
        }

        // Columns that cannot move are left out.
        constants = [.. program.Lower];
        kept =
        [
            .. Enumerable
                .Range(0, constants.Length)
                .Where(j =>
                    j < IncomingStateCount || j == future || constants[j] != program.Upper[j] || outputs.Contains(j)
                ),
        ];
        Lp = program.Pack(objective, kept);
        (FutureValueColumn, OutgoingStateColumns) = (Place(future), [.. outputs.Select(Place)]);
        IntegerColumns = [.. program.IntegerColumns.Select(Place).Where(j => j >= 0).OrderBy(j => Lp.Upper[j])];
        Offers =
        [
            .. layout
                .KeysBefore(NextStage)
                .Where(key => key.Kind == StateKind.Offer && state[key] >= IncomingStateCount)
                .Select(key => (key.Owner, Place(state[key]))),
        ];
        Reward = Array.ConvertAll(kept, j => reward[j]);
        FixedReward = Enumerable.Range(0, constants.Length).Where(j => Place(j) < 0).Sum(j => reward[j] * constants[j]);

        int Place(int column) => Array.BinarySearch(kept, column);
    }

    public int Stage { get; }

    public int Node { get; }

    /// <summary>The first stage that is not in the program.</summary>
    public int NextStage { get; }

    /// <summary>The way into that stage. Empty after the last.</summary>
    public Branch[] Successors { get; }

    public PackedProgram Lp { get; }

    public int IncomingStateCount { get; }

    public int[] OutgoingStateColumns { get; }

    /// <summary>The column of the value of what follows.</summary>
    public int FutureValueColumn { get; }

    /// <summary>Binaries first.</summary>
    public int[] IntegerColumns { get; }

    /// <summary>The offers that this node makes.</summary>
    public (int Offer, int Column)[] Offers { get; }

    /// <summary>By column, what it adds to the objective in this node.</summary>
    public double[] Reward { get; }

    public double FixedReward { get; }

    /// <summary>By stage, from its own on.</summary>
    public List<StagePart> Parts { get; } = [];

    public List<CutRow> CutRows { get; } = [];

    /// <summary>Columns, then rows.</summary>
    public int[] Basis { get; set; } = [];

    /// <summary>Lowered when an offer that the relaxation allowed turned out impossible to deliver.</summary>
    public double MaxOfferMw { get; set; } = double.PositiveInfinity;

    /// <summary>A solution with the columns that were left out, as the parts read it.</summary>
    public double[] ExpandSolution(ReadOnlySpan<double> values)
    {
        double[] all = [.. constants];
        for (var j = 0; j < kept.Length; j++)
        {
            all[kept[j]] = values[j];
        }

        return all;
    }
}
