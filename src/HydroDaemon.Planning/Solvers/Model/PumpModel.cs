using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Planning.Solvers.Model;

internal static class PumpModel
{
    public static OperatingRange Add(BlockModel block, int index)
    {
        var pump = block.Problem.Portfolio.Pumps[index];
        var available = block.AvailableMw(pump.Name, pump.MaxMw);
        var load = block.AddPowerColumn(pump.Zone, -1, 0, available, 0);
        AddConsumption(block, index, load, block.Hours);
        if (pump.ReversibleTurbine is { } twin && block.Turbines[twin] is { CeilingMw: > 0 } turbine && available > 0)
        {
            // One machine: the shares of the hours in which it pumps and generates add up to at most one.
            var hours = block.Program.AddRow(0, turbine.CeilingMw);
            block.Program.AddCoefficient(hours, turbine.Column, 1);
            block.Program.AddCoefficient(hours, load, turbine.CeilingMw / available);
        }

        return new OperatingRange(load, 0, available);
    }

    /// <summary>The water and the costs of so many MWh for each unit of a column.</summary>
    public static void AddConsumption(BlockModel block, int index, int column, double mwh)
    {
        var pump = block.Problem.Portfolio.Pumps[index];
        block.Program.AddProfit(column, -mwh * (block.ValueOf(pump.Cost) + block.ValueOf(pump.GridFee)));
        block.Program.RecordFlow(column, block.Problem.FlowLayout.PumpEntry(index), mwh);
        Lift(block, pump, column, mwh);
    }

    /// <summary>So many of the MWh that it uses lift nothing.</summary>
    public static void AddLoss(BlockModel block, int index, int column, double mwh)
    {
        block.Program.RecordFlow(column, block.Problem.FlowLayout.PumpLossEntry(index), mwh);
        Lift(block, block.Problem.Portfolio.Pumps[index], column, -mwh);
    }

    private static void Lift(BlockModel block, Pump pump, int column, double mwh)
    {
        block.AddToWaterBalance(pump.To.Reservoir, column, pump.To.UnitsPerMwh * mwh);
        if (pump.From is { } source)
        {
            block.AddToWaterBalance(source.Reservoir, column, -source.UnitsPerMwh * mwh);
        }
    }
}
