using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Solvers.Limits;

namespace HydroDaemon.Planning.Solvers.Model.Assets;

/// <summary>Adds markets, demand, lines and contracts to the power balances of a block.</summary>
internal static class GridModel
{
    /// <summary>Adds the ways in which a zone can be balanced without machines.</summary>
    /// <remarks>
    /// The power balance gains bought − sold + unserved − surplus, with sold ≤ maxSell, bought ≤ maxBuy and
    /// unserved ≤ demand. Demand may go unserved at the zone's own cost for that. Where limits are soft, it may
    /// otherwise do so at a penalty, and a surplus may be dumped at a penalty.
    /// </remarks>
    public static void AddZone(BlockModel block, int index, double demandMw)
    {
        var zone = block.Portfolio.Zones[index];
        var maxSellMw = TradeLimitMw(block, zone, zone.MaxSellMw);
        var maxBuyMw = TradeLimitMw(block, zone, zone.MaxBuyMw);
        if (block.ZoneRows[index] is null)
        {
            // Without a balance, the demand is bought at the market's price like any other withdrawal.
            block.AddWithdrawalColumn(index, minMw: demandMw, maxMw: demandMw);
        }
        else if (zone.Price is not null)
        {
            var price = block.ValueOf(zone.Price);
            var gridFee = block.ValueOf(zone.GridFee ?? Parameter.Zero);
            block.AddWithdrawalColumn(index, minMw: 0, maxSellMw, costPerMwh: -price);
            block.AddSupplyColumn(index, minMw: 0, maxBuyMw, costPerMwh: price + gridFee);
        }

        if (zone.UnservedCost is not null)
        {
            block.AddSupplyColumn(index, minMw: 0, Math.Max(0, demandMw), block.ValueOf(zone.UnservedCost));
        }
        else if (block.HasSoftLimits && demandMw > maxBuyMw)
        {
            var unserved = block.AddPowerViolationColumn(LimitKind.Demand, index, maxMw: demandMw);
            block.AddSupply(index, unserved);
        }

        if (block.HasSoftLimits && double.IsFinite(maxSellMw))
        {
            var surplus = block.AddPowerViolationColumn(LimitKind.Surplus, index);
            block.AddWithdrawal(index, surplus);
        }
    }

    /// <summary>Adds a line between two zones.</summary>
    /// <remarks>It takes 0 ≤ sent ≤ available from one zone, and gives (1 − loss)·sent to the other.</remarks>
    public static void AddLine(BlockModel block, int index)
    {
        var line = block.Portfolio.Lines[index];
        var availableMw = block.AvailableMw(line.Name, line.MaxMw);
        var sent = block.AddWithdrawalColumn(line.From, minMw: 0, availableMw, block.ValueOf(line.Cost));
        block.AddSupply(line.To, sent, share: 1 - line.Loss);
    }

    /// <summary>Adds a contract, which takes mw − shortfall from its zone, with 0 ≤ shortfall ≤ mw.</summary>
    /// <remarks>
    /// What is not delivered is not paid either. A shortfall is possible at the contract's own cost for it, or else at
    /// a penalty where limits are soft. On an open market no penalty is needed, since the power can always be bought.
    /// </remarks>
    public static void AddContract(BlockModel block, int index)
    {
        var contract = block.Portfolio.Contracts[index];
        var mw = Math.Max(0, block.ValueOf(contract.Mw));
        var price = block.ValueOf(contract.Price);
        var delivery = block.AddWithdrawalColumn(contract.Zone, minMw: mw, maxMw: mw, costPerMwh: -price);
        RevenueModel.RecordContract(block, contract, delivery, deliveredMw: 1);

        if (contract.ShortfallCost is not null)
        {
            var costPerMwh = price + block.ValueOf(contract.ShortfallCost);
            var shortfall = block.AddSupplyColumn(contract.Zone, minMw: 0, maxMw: mw, costPerMwh);
            RevenueModel.RecordContract(block, contract, shortfall, deliveredMw: -1);
        }
        else if (block.HasSoftLimits && !block.Portfolio.Zones[contract.Zone].IsOpenMarket)
        {
            var lostPay = price * block.Hours;
            var shortfall = block.AddPowerViolationColumn(LimitKind.Contract, index, maxMw: mw, profit: -lostPay);
            block.AddSupply(contract.Zone, shortfall);
            RevenueModel.RecordContract(block, contract, shortfall, deliveredMw: -1);
        }
    }

    /// <summary>The most that a zone can trade in one direction. Without a price it has no market.</summary>
    private static double TradeLimitMw(BlockModel block, Zone zone, Parameter? limitMw)
    {
        if (zone.Price is null)
        {
            return 0;
        }

        return limitMw is null ? double.PositiveInfinity : Math.Max(0, block.ValueOf(limitMw));
    }
}
