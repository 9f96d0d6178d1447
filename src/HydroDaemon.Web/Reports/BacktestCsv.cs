using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies;

namespace HydroDaemon.Web.Reports;

/// <summary>A back-test for spreadsheets.</summary>
internal static class BacktestCsv
{
    /// <summary>A row for each strategy and year, and one for its total.</summary>
    public static byte[] Years(Backtest test) =>
        Csv.ToBytes(
            from strategy in test.Strategies
            from account in strategy.Years.Append(strategy)
            select (IEnumerable<(string, object?)>)
                [
                    ("strategy", strategy.Name),
                    ("period", account is StrategyAccount ? "total" : "year"),
                    ("from", $"{account.From:R}"),
                    ("to", $"{account.To:R}"),
                    ("profit", account.Profit),
                    ("share", account.ShareOfPerfectForesight),
                    ("energyRevenue", account.EnergyRevenue),
                    ("reserveRevenue", account.ReserveRevenue),
                    ("charges", account.Charges),
                    ("waterLeft", account.EndWaterValue),
                    ("unproven", account.BoundGap),
                    ("producedMwh", account.ProducedMwh),
                    ("achievedPrice", account.AchievedPrice),
                    ("spillMwh", account.SpillMwh),
                    ("shortfallHours", account.ShortfallHours),
                    ("limitHours", account.LimitsBroken.Sum(limit => limit.Hours)),
                    ("inBand", account.ShareInBand),
                    ("targetMove", account.TargetMove),
                    ("plans", account.PlanCount),
                ]
        );

    public static byte[] Days(Backtest test, Portfolio portfolio)
    {
        var ledger = new FlowLayout(portfolio);
        return Csv.ToBytes(
            from strategy in test.Strategies
            from day in test.DaysOf(strategy.Name)
            select (IEnumerable<(string, object?)>)
                [
                    ("strategy", strategy.Name),
                    ("day", $"{day.Date:R}"),
                    ("energyRevenue", day.EnergyRevenue),
                    ("reserveRevenue", day.ReserveRevenue),
                    ("charges", day.Charges),
                    ("shortfallHours", day.ShortfallHours),
                    .. portfolio.Turbines.Select(
                        (turbine, i) => ($"output {turbine.Name} (MWh)", (object?)day.Flows[FlowLayout.TurbineEntry(i)])
                    ),
                    .. portfolio.Pumps.Select(
                        (pump, i) => ($"pumping {pump.Name} (MWh)", (object?)day.Flows[ledger.PumpEntry(i)])
                    ),
                    .. portfolio.Gates.Select(
                        (gate, i) =>
                            (
                                $"gate {gate.Name} ({portfolio.Reservoirs[gate.From].Unit.Name})",
                                (object?)day.Flows[ledger.GateEntry(i)]
                            )
                    ),
                    .. portfolio.Reserves.Select(
                        (product, p) => ($"reserve {product.Name} (MW)", (object?)day.ReserveMw[p])
                    ),
                    .. portfolio
                        .Reservoirs.Select(
                            (lake, r) =>
                                (
                                    Name: $"{lake.Name} ({lake.Unit.Name})",
                                    Per: $"{lake.Name} (per {lake.Unit.Name})",
                                    R: r
                                )
                        )
                        .SelectMany(lake =>
                            ((string, object?)[])
                                [
                                    ($"inflow {lake.Name}", day.Flows[ledger.InflowEntry(lake.R)]),
                                    ($"spill {lake.Name}", day.Flows[ledger.SpillEntry(lake.R)]),
                                    ($"level {lake.Name}", day.Levels[lake.R]),
                                    ($"p10 {lake.Name}", day.Instructions.Targets?[lake.R].P10),
                                    ($"p90 {lake.Name}", day.Instructions.Targets?[lake.R].P90),
                                    ($"waterValue {lake.Per}", day.Instructions.Targets?[lake.R].WaterValue),
                                ]
                        ),
                ]
        );
    }
}
