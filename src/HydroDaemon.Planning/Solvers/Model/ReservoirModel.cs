namespace HydroDaemon.Planning.Solvers.Model;

/// <summary>Inflow and spill.</summary>
internal static class ReservoirModel
{
    public static void Add(BlockModel block, int index)
    {
        var (reservoirs, ledger, model) = (block.Problem.Portfolio.Reservoirs, block.Problem.FlowLayout, block.Program);
        var reservoir = reservoirs[index];
        var inflow = block.VolumeOf(reservoir.Inflow, reservoir);
        var arriving = model.AddColumn(inflow, inflow, 0);
        model.RecordFlow(arriving, ledger.InflowEntry(index), 1);
        block.AddToWaterBalance(index, arriving, 1);

        var most = reservoir.MaxSpill is null
            ? double.PositiveInfinity
            : Math.Max(0, block.VolumeOf(reservoir.MaxSpill, reservoir));
        var least = Math.Clamp(block.VolumeOf(reservoir.MinSpill, reservoir), 0, most);
        var cost = block.ValueOf(reservoir.SpillCost);
        Spill(model.AddColumn(least, most, -cost), 1);
        if (block.Problem.Penalties is null)
        {
            return;
        }

        if (least > 0)
        {
            Spill(block.AddViolationColumn(LimitKind.MinSpill, index, 0, least, 1, cost), -1);
        }

        if (double.IsFinite(most))
        {
            Spill(block.AddViolationColumn(LimitKind.MaxSpill, index, 0, double.PositiveInfinity, 1, -cost), 1);
        }

        if (inflow < 0)
        {
            // A loss of water that is not there.
            block.AddToWaterBalance(index, block.AddViolationColumn(LimitKind.MinLevel, index, 0, -inflow, 1), 1);
        }

        void Spill(int column, int sign)
        {
            model.RecordFlow(column, ledger.SpillEntry(index), sign);
            block.AddTransfer(index, reservoir.SpillTo, column, sign, reservoir.SpillTravelHours);
        }
    }

    /// <summary>The row that keeps up the flow in the river below, where it must be.</summary>
    public static int? AddMinOutflowRow(BlockModel block, int index)
    {
        var reservoir = block.Problem.Portfolio.Reservoirs[index];
        if (reservoir.MinOutflow is null || block.VolumeOf(reservoir.MinOutflow, reservoir) is not (> 0 and var least))
        {
            return null;
        }

        var row = block.Program.AddRow(least, double.PositiveInfinity);
        block.AllowViolation(row, LimitKind.MinOutflow, index);
        return row;
    }
}
