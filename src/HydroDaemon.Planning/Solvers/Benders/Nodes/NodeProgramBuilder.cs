using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Solvers.Linear;
using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Solvers.Benders.Nodes;

/// <summary>Builds the <see cref="NodeProgram"/> of one node from the stage model.</summary>
/// <remarks>
/// Under total risk with weight w, the objective is (1 − w)·profit + w·(η − (η − profit)⁺ / α). The state then carries
/// z = (profit so far) − η. The root chooses z = −η and earns −w·z, each stage earns (1 − w) times its profit and adds
/// the profit to z, and the last stage pays w/α for the shortfall (−z)⁺.
/// </remarks>
internal sealed class NodeProgramBuilder
{
    private readonly FutureValueFunctions futureValues;
    private readonly Problem problem;
    private readonly StateLayout layout;
    private readonly NodeModel model;
    private readonly SparseProgram program = new();
    private readonly List<StagePart> parts = [];
    private readonly List<RewardTerm> rewardTerms = [];

    // The columns of the state after all that has been built so far.
    private Dictionary<StateKey, int> stateColumns = [];

    // The column of z in that state, if the risk is total.
    private int? profitSoFarColumn;

    private NodeProgramBuilder(FutureValueFunctions futureValues)
    {
        this.futureValues = futureValues;
        problem = futureValues.Problem;
        layout = futureValues.Layout;
        model = new NodeModel(layout, program, softOffers: problem.IsLive);
    }

    /// <param name="stage">A stage, or <see cref="NodeProgram.RootStage"/>.</param>
    public static NodeProgram Build(FutureValueFunctions futureValues, int stage, int node)
    {
        var builder = new NodeProgramBuilder(futureValues);
        if (stage == NodeProgram.RootStage)
        {
            builder.AddRoot();
        }
        else
        {
            builder.AddStages(stage, node);
        }

        return builder.Finish(stage, node);
    }

    /// <summary>Adds the initial state, the first offers, and under total risk the choice of η.</summary>
    private void AddRoot()
    {
        AddIncomingState(layout.KeysBefore(0).Where(key => !key.BelongsToOffer));
        if (futureValues.TotalRisk is { } risk)
        {
            rewardTerms.Add(new RewardTerm(profitSoFarColumn!.Value, -risk.Weight));
        }

        model.AddOfferDecisions(stateColumns, 0);
    }

    /// <summary>Adds a node, and after it the only successor in each stage that is merged with it.</summary>
    private void AddStages(int firstStage, int node)
    {
        AddIncomingState(layout.KeysBefore(firstStage));
        AddStage(firstStage, node, program.RowLower.Count);
        for (var stage = firstStage + 1; stage <= futureValues.LastMergedStage(firstStage); stage++)
        {
            var firstStateRow = program.RowLower.Count;
            CopyState(stage);
            node = problem.Stages[stage].SuccessorsOf(node)[0].Node;
            AddStage(stage, node, firstStateRow);
        }
    }

    private void AddIncomingState(IEnumerable<StateKey> keys)
    {
        foreach (var key in keys)
        {
            var initialValue = layout.InitialValue(key);
            stateColumns[key] = program.AddColumn(initialValue, initialValue, 0);
        }

        if (futureValues.TotalRisk is not null)
        {
            profitSoFarColumn = program.AddColumn(-NodeProgram.ProfitBound, NodeProgram.ProfitBound, 0);
        }
    }

    /// <summary>
    /// Gives a merged stage its own copy of the state. The duals of the copying rows are the slopes of a cut.
    /// </summary>
    private void CopyState(int stage)
    {
        var copy = new Dictionary<StateKey, int>();
        foreach (var key in layout.KeysBefore(stage))
        {
            copy[key] = program.AddSumColumn([(stateColumns[key], 1)]);
        }

        stateColumns = copy;
        if (profitSoFarColumn is { } column)
        {
            profitSoFarColumn = program.AddSumColumn([(column, 1)]);
        }
    }

    private void AddStage(int stage, int node, int firstStateRow)
    {
        var columns = model.AddNode(stage, node, stateColumns);
        var profit = columns.Profit.Select(term => (term.Column, Value: term.Value / futureValues.MoneyUnit)).ToList();
        foreach (var (column, value) in profit)
        {
            rewardTerms.Add(new RewardTerm(column, futureValues.ProfitWeight * value));
        }

        stateColumns = columns.OutgoingState;
        if (profitSoFarColumn is { } profitBefore)
        {
            profitSoFarColumn = program.AddSumColumn([.. profit, (profitBefore, 1)]);
        }

        parts.Add(new StagePart(columns, node, firstStateRow, StateColumnsBefore(stage + 1)));
    }

    /// <summary>The present state's columns, in the order of the state vector before a stage.</summary>
    private int[] StateColumnsBefore(int stage)
    {
        var columns = layout.KeysBefore(stage).Select(key => stateColumns[key]);
        return profitSoFarColumn is { } profitSoFar ? [.. columns, profitSoFar] : [.. columns];
    }

    /// <summary>Adds θ, which is 0 at the horizon. There, total risk charges the shortfall instead.</summary>
    private int AddFutureValue(bool isAtHorizon)
    {
        if (!isAtHorizon)
        {
            return program.AddColumn(double.NegativeInfinity, double.PositiveInfinity, 0);
        }

        if (futureValues.TotalRisk is { } risk)
        {
            var shortfall = program.AddColumn(0, double.PositiveInfinity, 0);
            program.AddRow(0, double.PositiveInfinity, (shortfall, 1), (profitSoFarColumn!.Value, 1));
            rewardTerms.Add(new RewardTerm(shortfall, -risk.Weight / risk.Alpha));
        }

        return program.AddColumn(0, 0, 0);
    }

    /// <summary>Adds θ and the objective, leaves out the columns that cannot move, and numbers the rest anew.</summary>
    private NodeProgram Finish(int stage, int node)
    {
        var nextStage = futureValues.LastMergedStage(stage) + 1;
        var lastNode = parts.Count > 0 ? parts[^1].Node : node;
        Branch[] successors = nextStage < problem.Stages.Count ? problem.Stages[nextStage].SuccessorsOf(lastNode) : [];
        var incomingCount = stage == NodeProgram.RootStage ? 0 : futureValues.StateDimension(stage);
        var outgoingColumns = StateColumnsBefore(nextStage);
        var futureValueColumn = AddFutureValue(isAtHorizon: successors.Length == 0);

        var reward = SumRewardsByColumn();
        var kept = SelectKeptColumns(incomingCount, [.. outgoingColumns, futureValueColumn]);
        var lp = program.Pack(CreateObjective(reward, futureValueColumn), kept);
        var droppedColumns = Enumerable.Range(0, reward.Length).Except(kept);
        var integerColumns = program.IntegerColumns.Intersect(kept).OrderBy(column => program.Upper[column]).ToArray();
        var levelSwitches = Array.ConvertAll(integerColumns, column => program.LevelSwitches.GetValueOrDefault(column));
        var offers = FindNewOffers(nextStage, incomingCount);

        return new NodeProgram
        {
            Stage = stage,
            Node = node,
            NextStage = nextStage,
            Successors = successors,
            Parts = parts,
            Lp = lp,
            KeptColumns = kept,
            FixedValues = [.. program.Lower],
            IncomingStateCount = incomingCount,
            OutgoingStateColumns = Array.ConvertAll(outgoingColumns, Renumber),
            FutureValueColumn = Renumber(futureValueColumn),
            IntegerColumns = Array.ConvertAll(integerColumns, Renumber),
            LevelSwitches = new LevelSwitchRuns(levelSwitches),
            SwitchChains = LevelSwitchChain.ListLongChains(levelSwitches, futureValues.Problem.Portfolio),
            Offers = [.. offers.Select(key => new OfferColumn(key.Owner, Renumber(stateColumns[key])))],
            RewardCoefficients = Array.ConvertAll(kept, column => reward[column]),
            FixedReward = droppedColumns.Sum(column => reward[column] * program.Lower[column]),
        };

        int Renumber(int column) => Array.BinarySearch(kept, column);
    }

    private double[] SumRewardsByColumn()
    {
        var reward = new double[program.Lower.Count];
        foreach (var (column, value) in rewardTerms)
        {
            reward[column] += value;
        }

        return reward;
    }

    /// <summary>The reward, plus θ, less the tiny costs that keep worthless water from being spilled early.</summary>
    private double[] CreateObjective(double[] reward, int futureValueColumn)
    {
        double[] objective = [.. reward];
        objective[futureValueColumn] = 1;
        foreach (var part in parts)
        {
            var costs = part.Columns.SpillTieBreakCosts(futureValues.MaxPricePerMwh, futureValues.EnergyEquivalents);
            foreach (var (column, cost) in costs)
            {
                objective[column] -= futureValues.ProfitWeight * cost / futureValues.MoneyUnit;
            }
        }

        return objective;
    }

    /// <summary>The columns that can move, those of the incoming state, and those that cuts refer to.</summary>
    private int[] SelectKeptColumns(int incomingCount, int[] columnsInCuts)
    {
        var kept = new List<int>();
        for (var column = 0; column < program.Lower.Count; column++)
        {
            var canMove = program.Lower[column] != program.Upper[column];
            if (canMove || column < incomingCount || columnsInCuts.Contains(column))
            {
                kept.Add(column);
            }
        }

        return [.. kept];
    }

    /// <summary>The offers in the outgoing state that are decided here, and not merely passed on.</summary>
    private IEnumerable<StateKey> FindNewOffers(int nextStage, int incomingCount) =>
        layout.KeysBefore(nextStage).Where(key => key.Kind == StateKind.Offer && stateColumns[key] >= incomingCount);

    /// <summary>What one unit of a column earns, in the unit of the cuts.</summary>
    private readonly record struct RewardTerm(int Column, double Value);
}
