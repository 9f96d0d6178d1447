using HydroDaemon.Planning.Solvers.Linear;

namespace HydroDaemon.Planning.Solvers.Model;

/// <summary>What a node did.</summary>
/// <param name="Objective">Discounted, and less penalties.</param>
/// <param name="Flows">The ledger of each block where the stage has targets inside it, and otherwise one for all.</param>
/// <param name="Prices">By zone, the mean over the hours of what one more MWh costs there.</param>
internal sealed record NodeOperation(double Objective, double[] Flows, double[] Prices);

/// <summary>Where a node is in a program, so that its part of a solution can be read.</summary>
internal sealed class NodeColumns(Problem problem, int stage)
{
    private readonly List<int> blockStarts = [];
    private readonly List<(int Zone, int Row)> zoneRows = [];
    private readonly double[] marketPrices = new double[problem.Portfolio.Zones.Count];
    private (int Column, int Entry, double Amount)[] records = [];
    private int moneyRow = -1;

    /// <summary>Discounted.</summary>
    public (int Column, double Value)[] Profit { get; private set; } = [];

    public Dictionary<StateKey, int> OutgoingState { get; private set; } = [];

    public void StartBlock(SparseProgram program) => blockStarts.Add(program.FlowRecords.Count);

    public void RecordZoneRows(BlockModel block)
    {
        foreach (var (zone, row) in block.ZoneRows.Index())
        {
            zoneRows.AddRange(row is { } given ? [(zone, given)] : []);
            marketPrices[zone] += row is null ? block.Hours * block.ValueOf(problem.Portfolio.Zones[zone].Price!) : 0;
        }
    }

    /// <summary>Takes over the records and the earnings that the node has left in the program.</summary>
    public void Close(SparseProgram program, int firstColumn, Dictionary<StateKey, int> after)
    {
        // What the objective makes of one unit of money in this node turns the zones' duals into prices, whatever the risk.
        moneyRow =
            zoneRows.Count > 0
                ? program.AddRow(0, 0, (program.AddColumn(double.NegativeInfinity, double.PositiveInfinity, 1), 1))
                : -1;
        program
            .ProfitTerms.Where(term => term.Column >= firstColumn)
            .ToList()
            .ForEach(term => program.Profit[term.Column] += term.Value);
        Profit =
        [
            .. Enumerable
                .Range(firstColumn, program.Lower.Count - firstColumn)
                .Select(column => (Column: column, Value: program.Profit[column]))
                .Concat(program.ProfitTerms.Where(term => term.Column < firstColumn))
                .Where(term => term.Value != 0)
                .Select(term => (term.Column, term.Value * problem.Stages[stage].Discount)),
        ];
        (OutgoingState, records) = (after, [.. program.FlowRecords]);
        blockStarts.Add(records.Length);
        program.ProfitTerms.Clear();
        program.FlowRecords.Clear();
    }

    /// <summary>A cost too small to matter, so that water that is worth nothing is still kept until it has to go.</summary>
    public IEnumerable<(int Column, double Cost)> SpillTieBreakCosts(double dearestMwh, double[] mwhPerUnit)
    {
        var (nudge, ledger) = (
            1e-8 * dearestMwh * problem.Stages[stage].Discount * (2 - ((double)stage / problem.Stages.Count)),
            problem.FlowLayout
        );
        return from record in records
            let reservoir = record.Entry >= ledger.SpillEntry(0) && record.Entry < ledger.InflowEntry(0)
                ? record.Entry - ledger.SpillEntry(0)
            : record.Entry >= ledger.GateEntry(0) && record.Entry < ledger.InTransitEntry(0)
                ? problem.Portfolio.Gates[record.Entry - ledger.GateEntry(0)].From
            : -1
            where reservoir >= 0
            select (record.Column, nudge * record.Amount * mwhPerUnit[reservoir]);
    }

    public double ObjectiveOf(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (var (column, value) in Profit)
        {
            sum += value * values[column];
        }

        return sum;
    }

    public NodeOperation ReadOperation(ReadOnlySpan<double> values, ReadOnlySpan<double> duals)
    {
        var (width, byBlock) = (problem.FlowLayout.Width, stage < problem.StagesWithTargetTimes);
        var amounts = new double[width * (byBlock ? blockStarts.Count - 1 : 1)];
        for (var block = 0; block < blockStarts.Count - 1; block++)
        {
            foreach (var (column, entry, amount) in records.AsSpan(blockStarts[block]..blockStarts[block + 1]))
            {
                amounts[(byBlock ? block * width : 0) + entry] += amount * values[column];
            }
        }

        var prices = Array.ConvertAll(marketPrices, price => price / problem.Stages[stage].Hours);
        foreach (var (zone, row) in zoneRows)
        {
            // A node that a pure CVaR ignores has no price.
            prices[zone] -=
                duals[moneyRow] > 0 ? duals[row] / duals[moneyRow] / problem.Stages[stage].Hours : double.NaN;
        }

        return new NodeOperation(ObjectiveOf(values), amounts, prices);
    }
}
