namespace HydroDaemon.Planning.Solvers.Model;

internal static class PumpModel
{
    public static void Add(BlockModel block, int index)
    {
        var pump = block.Problem.Portfolio.Pumps[index];
        var load = block.Power(pump.Zone, -1, 0, block.Available(pump.Name, pump.MaxMw), block.Value(pump.Cost));
        block.Linear.Record(load, block.Problem.Ledger.Pump(index), block.Hours);
        block.Fill(pump.To.Reservoir, load, pump.To.UnitsPerMwh * block.Hours);
        if (pump.From is { } source)
        {
            block.Fill(source.Reservoir, load, -source.UnitsPerMwh * block.Hours);
        }
    }
}
