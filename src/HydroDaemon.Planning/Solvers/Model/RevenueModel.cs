using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Solvers.Model.Assets;
using HydroDaemon.Planning.Solvers.Model.Reserves;

namespace HydroDaemon.Planning.Solvers.Model;

/// <summary>Records in the flow vector who earns what in a block. It changes neither the rows nor the profit.</summary>
internal static class RevenueModel
{
    /// <summary>Records each machine's load at the price of the block. The machines must have been added.</summary>
    public static void RecordEnergy(BlockModel block)
    {
        var portfolio = block.Portfolio;
        for (var index = 0; index < block.Turbines.Length; index++)
        {
            RecordLoad(block, MachineKind.Turbine, index, portfolio.Turbines[index].Zone, block.Turbines[index]);
        }

        for (var index = 0; index < block.Pumps.Length; index++)
        {
            RecordLoad(block, MachineKind.Pump, index, portfolio.Pumps[index].Zone, block.Pumps[index]);
        }

        for (var index = 0; index < block.Generators.Length; index++)
        {
            RecordLoad(block, MachineKind.Generator, index, portfolio.Generators[index].Zone, block.Generators[index]);
        }
    }

    /// <summary>Records what each MW of a machine's share of a product earns over the block.</summary>
    public static void RecordReserve(BlockModel block, ReserveShare share, double revenuePerMw)
    {
        var product = 0;
        while (block.Portfolio.Reserves[product].Name != share.Product.Name)
        {
            product++;
        }

        block.Program.RecordFlow(share.Column, block.FlowLayout.Revenues.ReserveEntry(product), revenuePerMw);
    }

    /// <summary>Records what a contract pays above the market's price.</summary>
    /// <param name="deliveredMw">The MW that each unit of the column delivers. It is negative for a shortfall.</param>
    public static void RecordContract(BlockModel block, Contract contract, int column, double deliveredMw)
    {
        var revenues = block.FlowLayout.Revenues;
        var premiumPerMwh = block.ValueOf(contract.Price) - block.ValueOf(revenues.PriceIn(contract.Zone));
        block.Program.RecordFlow(column, revenues.ContractsEntry, deliveredMw * block.Hours * premiumPerMwh);
    }

    private static void RecordLoad(BlockModel block, MachineKind kind, int index, int zone, OperatingRange range)
    {
        var revenues = block.FlowLayout.Revenues;
        var soldMwh = kind == MachineKind.Pump ? -block.Hours : block.Hours;
        var revenuePerMw = soldMwh * block.ValueOf(revenues.PriceIn(zone));
        block.Program.RecordFlow(range.Column, revenues.MachineEntry(kind, index), revenuePerMw);
    }
}
