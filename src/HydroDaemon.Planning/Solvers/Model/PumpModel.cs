using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Planning.Solvers.Model;

internal static class PumpModel
{
    public static MachineRoom Add(BlockModel block, int index)
    {
        var pump = block.Problem.Portfolio.Pumps[index];
        var available = block.Available(pump.Name, pump.MaxMw);
        var load = block.Power(pump.Zone, -1, 0, available, 0);
        Run(block, index, load, block.Hours);
        if (pump.Reverses is { } twin && block.Turbines[twin] is { CeilingMw: > 0 } turbine && available > 0)
        {
            // One machine: the shares of the hours in which it pumps and generates add up to at most one.
            var hours = block.Linear.Row(0, turbine.CeilingMw);
            block.Linear.Add(hours, turbine.Column, 1);
            block.Linear.Add(hours, load, turbine.CeilingMw / available);
        }

        return new MachineRoom(load, 0, available);
    }

    /// <summary>The water and the costs of so many MWh for each unit of a column.</summary>
    public static void Run(BlockModel block, int index, int column, double mwh)
    {
        var pump = block.Problem.Portfolio.Pumps[index];
        block.Linear.Earn(column, -mwh * (block.Value(pump.Cost) + block.Value(pump.GridFee)));
        block.Linear.Record(column, block.Problem.Ledger.Pump(index), mwh);
        Lift(block, pump, column, mwh);
    }

    /// <summary>So many of the MWh that it uses lift nothing.</summary>
    public static void Lose(BlockModel block, int index, int column, double mwh)
    {
        block.Linear.Record(column, block.Problem.Ledger.Lost(index), mwh);
        Lift(block, block.Problem.Portfolio.Pumps[index], column, -mwh);
    }

    private static void Lift(BlockModel block, Pump pump, int column, double mwh)
    {
        block.Fill(pump.To.Reservoir, column, pump.To.UnitsPerMwh * mwh);
        if (pump.From is { } source)
        {
            block.Fill(source.Reservoir, column, -source.UnitsPerMwh * mwh);
        }
    }
}
