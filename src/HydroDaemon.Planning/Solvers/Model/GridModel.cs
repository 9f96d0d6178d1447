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
            block.Power(index, -1, demandMw, demandMw, 0);
        }
        else if (zone.Price is not null)
        {
            var price = block.Value(zone.Price);
            block.Power(index, -1, 0, mostSold, -price);
            block.Power(index, 1, 0, mostBought, price + block.Value(zone.GridFee ?? Value.Zero));
        }

        if (zone.UnservedCost is not null)
        {
            block.Power(index, 1, 0, Math.Max(0, demandMw), block.Value(zone.UnservedCost));
        }

        if (block.Problem.Penalties is null)
        {
            return;
        }

        if (zone.UnservedCost is null && demandMw > mostBought)
        {
            block.Feed(index, block.Breach(LimitKind.Demand, index, 0, demandMw, block.Hours), 1);
        }

        if (double.IsFinite(mostSold))
        {
            block.Feed(index, block.Breach(LimitKind.Surplus, index, 0, double.PositiveInfinity, block.Hours), -1);
        }

        double Limit(Value? mw) => mw is null ? double.PositiveInfinity : Math.Max(0, block.Value(mw));
    }

    public static void AddLine(BlockModel block, Line line) =>
        block.Feed(
            line.To,
            block.Power(line.From, -1, 0, block.Available(line.Name, line.MaxMw), block.Value(line.Cost)),
            1 - line.Loss
        );

    /// <summary>What is not delivered is not paid either.</summary>
    public static void AddContract(BlockModel block, int index)
    {
        var contract = block.Problem.Portfolio.Contracts[index];
        var (mw, price) = (Math.Max(0, block.Value(contract.Mw)), block.Value(contract.Price));
        block.Power(contract.Zone, -1, mw, mw, -price);
        if (contract.ShortfallCost is not null)
        {
            block.Power(contract.Zone, 1, 0, mw, price + block.Value(contract.ShortfallCost));
        }
        else if (block.Problem.Penalties is not null && !block.Problem.Portfolio.Zones[contract.Zone].IsOpenMarket)
        {
            block.Feed(
                contract.Zone,
                block.Breach(LimitKind.Contract, index, 0, mw, block.Hours, -price * block.Hours),
                1
            );
        }
    }
}
