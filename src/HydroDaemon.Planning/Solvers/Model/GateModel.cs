namespace HydroDaemon.Planning.Solvers.Model;

internal static class GateModel
{
    public static void Add(BlockModel block, int index)
    {
        var gate = block.Problem.Portfolio.Gates[index];
        var (source, cost) = (block.Problem.Portfolio.Reservoirs[gate.From], block.ValueOf(gate.Cost));
        var most = gate.MaxFlow is null ? double.PositiveInfinity : Math.Max(0, block.VolumeOf(gate.MaxFlow, source));
        var least = Math.Clamp(block.VolumeOf(gate.MinFlow, source), 0, most);
        Flow(block.Program.AddColumn(least, most, -cost), 1);
        if (least > 0 && block.Problem.Penalties is not null)
        {
            Flow(block.AddViolationColumn(LimitKind.MinFlow, index, 0, least, 1, cost), -1);
        }

        void Flow(int column, int sign)
        {
            block.Program.RecordFlow(column, block.Problem.FlowLayout.GateEntry(index), sign);
            block.AddTransfer(gate.From, gate.To, column, sign, gate.TravelHours);
        }
    }
}
