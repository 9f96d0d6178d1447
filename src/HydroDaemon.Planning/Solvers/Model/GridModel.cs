using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Planning.Solvers.Model;

/// <summary>Markets, demand, lines and contracts.</summary>
internal static class GridModel
{
    public static void AddZone(BlockModel block, int index, double demandMw)
    {
        var zone = block.Problem.Portfolio.Zones[index];
        var (mostSold, mostBought) = zone.Price is null ? (0, 0) : (Limit(zone.MaxSellMw), Limit(zone.MaxBuyMw));
        if (block.ZoneRows[index] is null)
        {
            block.AddPowerColumn(index, -1, demandMw, demandMw, 0);
        }
        else if (zone.Price is not null)
        {
            var price = block.ValueOf(zone.Price);
            block.AddPowerColumn(index, -1, 0, mostSold, -price);
            block.AddPowerColumn(index, 1, 0, mostBought, price + block.ValueOf(zone.GridFee ?? Parameter.Zero));
        }

        if (zone.UnservedCost is not null)
        {
            block.AddPowerColumn(index, 1, 0, Math.Max(0, demandMw), block.ValueOf(zone.UnservedCost));
        }

        if (block.Problem.Penalties is null)
        {
            return;
        }

        if (zone.UnservedCost is null && demandMw > mostBought)
        {
            block.AddToPowerBalance(
                index,
                block.AddViolationColumn(LimitKind.Demand, index, 0, demandMw, block.Hours),
                1
            );
        }

        if (double.IsFinite(mostSold))
        {
            block.AddToPowerBalance(
                index,
                block.AddViolationColumn(LimitKind.Surplus, index, 0, double.PositiveInfinity, block.Hours),
                -1
            );
        }

        double Limit(Parameter? mw) => mw is null ? double.PositiveInfinity : Math.Max(0, block.ValueOf(mw));
    }

    public static void AddLine(BlockModel block, Line line) =>
        block.AddToPowerBalance(
            line.To,
            block.AddPowerColumn(line.From, -1, 0, block.AvailableMw(line.Name, line.MaxMw), block.ValueOf(line.Cost)),
            1 - line.Loss
        );

    /// <summary>What is not delivered is not paid either.</summary>
    public static void AddContract(BlockModel block, int index)
    {
        var contract = block.Problem.Portfolio.Contracts[index];
        var (mw, price) = (Math.Max(0, block.ValueOf(contract.Mw)), block.ValueOf(contract.Price));
        block.AddPowerColumn(contract.Zone, -1, mw, mw, -price);
        if (contract.ShortfallCost is not null)
        {
            block.AddPowerColumn(contract.Zone, 1, 0, mw, price + block.ValueOf(contract.ShortfallCost));
        }
        else if (block.Problem.Penalties is not null && !block.Problem.Portfolio.Zones[contract.Zone].IsOpenMarket)
        {
            block.AddToPowerBalance(
                contract.Zone,
                block.AddViolationColumn(LimitKind.Contract, index, 0, mw, block.Hours, -price * block.Hours),
                1
            );
        }
    }
}
