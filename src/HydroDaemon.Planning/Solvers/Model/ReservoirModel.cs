namespace HydroDaemon.Planning.Solvers.Model;

/// <summary>Inflow and spill.</summary>
internal static class ReservoirModel
{
    public static void Add(BlockModel block, int index)
    {
        var (reservoirs, ledger, model) = (block.Problem.Portfolio.Reservoirs, block.Problem.Ledger, block.Linear);
        var reservoir = reservoirs[index];
        var inflow = block.Amount(reservoir.Inflow, reservoir);
        var arriving = model.Column(inflow, inflow, 0);
        model.Record(arriving, ledger.Inflow(index), 1);
        block.Fill(index, arriving, 1);

        var most = reservoir.MaxSpill is null
            ? double.PositiveInfinity
            : Math.Max(0, block.Amount(reservoir.MaxSpill, reservoir));
        var least = Math.Clamp(block.Amount(reservoir.MinSpill, reservoir), 0, most);
        var cost = block.Value(reservoir.SpillCost);
        Spill(model.Column(least, most, -cost), 1);
        if (block.Problem.Penalties is null)
        {
            return;
        }

        if (least > 0)
        {
            Spill(block.Breach(LimitKind.MinSpill, index, 0, least, 1, cost), -1);
        }

        if (double.IsFinite(most))
        {
            Spill(block.Breach(LimitKind.MaxSpill, index, 0, double.PositiveInfinity, 1, -cost), 1);
        }

        if (inflow < 0)
        {
            // A loss of water that is not there.
            block.Fill(index, block.Breach(LimitKind.MinLevel, index, 0, -inflow, 1), 1);
        }

        void Spill(int column, int sign)
        {
            model.Record(column, ledger.Spill(index), sign);
            block.Pass(index, reservoir.SpillTo, column, sign, reservoir.SpillTravelHours);
        }
    }

    /// <summary>The row that keeps up the flow in the river below, where it must be.</summary>
    public static int? Outflow(BlockModel block, int index)
    {
        var reservoir = block.Problem.Portfolio.Reservoirs[index];
        if (reservoir.MinOutflow is null || block.Amount(reservoir.MinOutflow, reservoir) is not (> 0 and var least))
        {
            return null;
        }

        var row = block.Linear.Row(least, double.PositiveInfinity);
        block.Soften(row, LimitKind.MinOutflow, index);
        return row;
    }
}
