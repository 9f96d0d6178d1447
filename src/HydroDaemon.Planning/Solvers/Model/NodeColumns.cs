using HydroDaemon.Planning.Solvers.Heads;
using HydroDaemon.Planning.Solvers.Limits;
using HydroDaemon.Planning.Solvers.Linear;

namespace HydroDaemon.Planning.Solvers.Model;

/// <summary>Gives what one unit of a column costs.</summary>
internal readonly record struct ColumnCost(int Column, double Cost);

/// <summary>Remembers where one node is in a program, so that its part of a solution can be read.</summary>
/// <remarks>It is filled block by block while the node is built, and is ready after <see cref="Close"/>.</remarks>
internal sealed class NodeColumns(Problem problem, int stage)
{
    /// <summary>
    /// The cost that breaks ties against spill, as a share of the highest price. It must be too small to change a
    /// decision that matters, and yet large enough for the solver to see.
    /// </summary>
    private const double TieBreakShareOfPrice = 1e-8;

    /// <summary>Where each block's records begin in <see cref="flowRecords"/>, and then where the last ends.</summary>
    private readonly List<int> blockStarts = [];

    /// <summary>The power balances of all blocks.</summary>
    private readonly List<PowerBalance> powerBalances = [];

    /// <summary>For each zone without a power balance, the sum over the blocks of hours times price.</summary>
    private readonly double[] hoursTimesPrice = new double[problem.Portfolio.Zones.Count];

    /// <summary>The turbines with a head, in all blocks.</summary>
    private readonly List<HeadColumns> heads = [];

    /// <summary>What the second-order terms of the heads earn. They steer the plan, and are not money.</summary>
    private readonly List<Term> headCurvature = [];

    private FlowRecord[] flowRecords = [];

    /// <summary>The row whose dual is the weight of this node's money in the objective.</summary>
    private int? moneyRow;

    /// <summary>The terms whose sum is the node's discounted profit, less its penalties.</summary>
    public Term[] Profit { get; private set; } = [];

    /// <summary>The columns of the state that the node hands on.</summary>
    public Dictionary<StateKey, int> OutgoingState { get; private set; } = [];

    /// <summary>Notes that the flows recorded from now on belong to the next block.</summary>
    public void StartBlock(SparseProgram program) => blockStarts.Add(program.FlowRecords.Count);

    /// <summary>Notes for each zone where the price of the block just built will come from.</summary>
    public void RecordZoneRows(BlockModel block)
    {
        for (var zone = 0; zone < block.ZoneRows.Length; zone++)
        {
            if (block.ZoneRows[zone] is { } row)
            {
                powerBalances.Add(new PowerBalance(zone, row));
            }
            else
            {
                hoursTimesPrice[zone] += block.Hours * block.ValueOf(problem.Portfolio.Zones[zone].Price!);
            }
        }
    }

    /// <summary>Notes where a turbine with a head is in the block just built.</summary>
    public void RecordHead(HeadColumns head) => heads.Add(head);

    public void RecordHeadCurvature(List<Term> profits) => headCurvature.AddRange(profits);

    /// <summary>Ends the node, and takes over the profit terms and flow records that it left in the program.</summary>
    /// <param name="firstColumn">The first of the node's own columns.</param>
    public void Close(SparseProgram program, int firstColumn, Dictionary<StateKey, int> outgoingState)
    {
        if (powerBalances.Count > 0 || heads.Count > 0)
        {
            moneyRow = AddMoneyRow(program);
        }

        Profit = TakeProfit(program, firstColumn);
        OutgoingState = outgoingState;

        flowRecords = [.. program.FlowRecords];
        blockStarts.Add(flowRecords.Length);
        program.FlowRecords.Clear();
    }

    /// <summary>
    /// Lists tiny costs on the node's spill and gates, so that water that is worth nothing is still kept until it has
    /// to go. They fall by about half over the horizon, which makes a later release the cheaper one.
    /// </summary>
    /// <param name="maxPricePerMwh">The highest price in the problem.</param>
    /// <param name="mwhPerUnit">The energy equivalent of each reservoir.</param>
    public IEnumerable<ColumnCost> SpillTieBreakCosts(double maxPricePerMwh, double[] mwhPerUnit)
    {
        var stageFactor = 2 - ((double)stage / problem.Stages.Count);
        var costPerMwh = TieBreakShareOfPrice * maxPricePerMwh * problem.Stages[stage].Discount * stageFactor;
        foreach (var (column, entry, amount) in flowRecords)
        {
            if (problem.FlowLayout.IsBypass(entry))
            {
                var reservoir = problem.FlowLayout.SourceOf(entry);
                yield return new ColumnCost(column, costPerMwh * amount * mwhPerUnit[reservoir]);
            }
        }
    }

    /// <summary>The node's discounted profit less its penalties, in a solution of the whole program.</summary>
    public double ObjectiveOf(ReadOnlySpan<double> values)
    {
        var objective = 0.0;
        foreach (var (column, profit) in Profit)
        {
            objective += profit * values[column];
        }

        return objective;
    }

    /// <summary>Whether the node violates a limit on water, in a solution of the whole program.</summary>
    public bool ViolatesWaterLimit(double[] values) =>
        flowRecords.Any(record =>
            problem.FlowLayout.IsWaterViolation(record.Entry) && values[record.Column] > SoftLimit.Tolerance
        );

    /// <summary>Reads what the node does from a solution of the whole program.</summary>
    public NodeOperation ReadOperation(ReadOnlySpan<double> values, ReadOnlySpan<double> duals) =>
        new(ObjectiveOf(values), ReadFlows(values), ReadZonePrices(duals)) { Heads = ReadHeads(values, duals) };

    /// <summary>
    /// Adds a column that earns one unit of money, and a row that holds it at 0. The row's dual is then what the
    /// objective makes of one unit of money in this node, whatever the probability, the discount and the risk measure.
    /// </summary>
    private static int AddMoneyRow(SparseProgram program)
    {
        var money = program.AddFreeColumn(profit: 1);
        return program.AddEquality([(money, 1)], 0);
    }

    /// <summary>Collects what the node's own columns earn, and then what it pays on those of earlier nodes.</summary>
    private Term[] TakeProfit(SparseProgram program, int firstColumn)
    {
        List<Term> earlierTerms = [];
        foreach (var term in program.ProfitTerms)
        {
            if (term.Column >= firstColumn)
            {
                program.Profit[term.Column] += term.Value;
            }
            else
            {
                earlierTerms.Add(term);
            }
        }

        program.ProfitTerms.Clear();

        var ownColumns = Enumerable.Range(firstColumn, program.ColumnCount - firstColumn);
        var ownTerms = ownColumns.Select(Term (column) => (column, program.Profit[column]));
        var terms = ownTerms.Concat(earlierTerms).Where(term => term.Value != 0);
        var discount = problem.Stages[stage].Discount;
        return [.. terms.Select(term => (term.Column, term.Value * discount))];
    }

    private double[] ReadFlows(ReadOnlySpan<double> values)
    {
        var width = problem.FlowLayout.Width;
        var blockCount = blockStarts.Count - 1;
        var keepsBlocksApart = problem.NeedsBlockFlows(stage);
        var flows = new double[keepsBlocksApart ? blockCount * width : width];
        for (var block = 0; block < blockCount; block++)
        {
            var offset = keepsBlocksApart ? block * width : 0;
            foreach (var (column, entry, amount) in flowRecords.AsSpan(blockStarts[block]..blockStarts[block + 1]))
            {
                flows[offset + entry] += amount * values[column];
            }
        }

        foreach (var head in heads)
        {
            var offset = keepsBlocksApart ? head.Block * width : 0;
            head.CorrectFlows(flows.AsSpan(offset, width), problem.FlowLayout, values);
        }

        return flows;
    }

    private HeadOperation? ReadHeads(ReadOnlySpan<double> values, ReadOnlySpan<double> duals)
    {
        if (heads.Count == 0)
        {
            return null;
        }

        var turbineCount = problem.Portfolio.Turbines.Count;
        var points = new HeadPoint[problem.Stages[stage].Blocks.Count * turbineCount];
        var correction = 0.0;
        foreach (var head in heads)
        {
            points[(head.Block * turbineCount) + head.Turbine] = head.ReadPoint(values, duals, duals[moneyRow!.Value]);
            correction += head.ReadCorrection(values);
        }

        foreach (var (column, profit) in headCurvature)
        {
            correction -= profit * values[column];
        }

        return new HeadOperation(correction * problem.Stages[stage].Discount, points);
    }

    /// <summary>Computes each zone's mean price: the market's, or the one that its power balances imply.</summary>
    /// <remarks>
    /// The dual of a power balance is what one more MW of demand in its block adds to the objective. Divided by the
    /// weight of money and with its sign turned, that is the cost of the MW.
    /// </remarks>
    private double[] ReadZonePrices(ReadOnlySpan<double> duals)
    {
        var stageHours = problem.Stages[stage].Hours;
        var prices = Array.ConvertAll(hoursTimesPrice, sum => sum / stageHours);
        if (moneyRow is null)
        {
            return prices;
        }

        var moneyWeight = duals[moneyRow.Value];
        foreach (var (zone, row) in powerBalances)
        {
            // A node that a pure CVaR ignores has no weight, and so no price.
            prices[zone] -= moneyWeight > 0 ? duals[row] / moneyWeight / stageHours : double.NaN;
        }

        return prices;
    }

    /// <summary>Names the row that balances one zone in one block.</summary>
    private readonly record struct PowerBalance(int Zone, int Row);
}
