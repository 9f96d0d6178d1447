using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies.Backtests;

namespace HydroDaemon.Web.Reports.Backtests;

/// <summary>A back-test for spreadsheets.</summary>
internal static class BacktestCsv
{
    /// <summary>Creates <c>years.csv</c>, with a row for each strategy and year, and one for each strategy's total.</summary>
    public static byte[] CreateYears(Backtest backtest)
    {
        var rows = new List<AccountRow>();
        foreach (var strategy in backtest.Strategies)
        {
            rows.AddRange(strategy.Years.Select(year => new AccountRow(strategy.Name, "year", year)));
            rows.Add(new AccountRow(strategy.Name, "total", strategy));
        }

        return new Columns<AccountRow>()
            .Add("strategy", row => row.Strategy)
            .Add("period", row => row.Period)
            .Add("from", row => $"{row.Account.From:R}")
            .Add("to", row => $"{row.Account.To:R}")
            .Add("profit", row => row.Account.Profit)
            .Add("share", row => row.Account.ShareOfPerfectForesight)
            .Add("energyRevenue", row => row.Account.EnergyRevenue)
            .Add("reserveRevenue", row => row.Account.ReserveRevenue)
            .Add("charges", row => row.Account.Charges)
            .Add("waterLeft", row => row.Account.EndWaterValue)
            .Add("unproven", row => row.Account.BoundGap)
            .Add("producedMwh", row => row.Account.ProducedMwh)
            .Add("achievedPrice", row => row.Account.AchievedPrice)
            .Add("spillMwh", row => row.Account.SpillMwh)
            .Add("shortfallHours", row => row.Account.ShortfallHours)
            .Add("limitHours", row => row.Account.LimitsBroken.Sum(limit => limit.Hours))
            .Add("inBand", row => row.Account.ShareInBand)
            .Add("targetMove", row => row.Account.TargetMove)
            .Add("plans", row => row.Account.PlanCount)
            .ToCsv(rows);
    }

    /// <summary>Creates <c>days.csv</c>, with a row for each strategy and day.</summary>
    public static byte[] CreateDays(Backtest backtest, Portfolio portfolio)
    {
        var columns = new Columns<DayRow>()
            .Add("strategy", row => row.Strategy)
            .Add("day", row => $"{row.Day.Date:R}")
            .Add("energyRevenue", row => row.Day.EnergyRevenue)
            .Add("reserveRevenue", row => row.Day.ReserveRevenue)
            .Add("charges", row => row.Day.Charges)
            .Add("shortfallHours", row => row.Day.ShortfallHours);
        AddOperationColumns(columns, portfolio);
        AddReservoirColumns(columns, portfolio);

        var rows = backtest.Strategies.SelectMany(strategy =>
            backtest.DaysOf(strategy.Name).Select(day => new DayRow(strategy.Name, day))
        );
        return columns.ToCsv(rows);
    }

    private static void AddOperationColumns(Columns<DayRow> columns, Portfolio portfolio)
    {
        var layout = new FlowLayout(portfolio);
        foreach (var (i, turbine) in portfolio.Turbines.Index())
        {
            columns.Add($"output {turbine.Name} (MWh)", row => row.Day.Flows[FlowLayout.TurbineEntry(i)]);
        }

        foreach (var (i, pump) in portfolio.Pumps.Index())
        {
            columns.Add($"pumping {pump.Name} (MWh)", row => row.Day.Flows[layout.PumpEntry(i)]);
        }

        foreach (var (i, gate) in portfolio.Gates.Index())
        {
            var unit = portfolio.Reservoirs[gate.From].Unit.Name;
            columns.Add($"gate {gate.Name} ({unit})", row => row.Day.Flows[layout.GateEntry(i)]);
        }

        foreach (var (i, product) in portfolio.Reserves.Index())
        {
            columns.Add($"reserve {product.Name} (MW)", row => row.Day.ReserveMw[i]);
        }
    }

    private static void AddReservoirColumns(Columns<DayRow> columns, Portfolio portfolio)
    {
        var layout = new FlowLayout(portfolio);
        foreach (var (i, reservoir) in portfolio.Reservoirs.Index())
        {
            var name = reservoir.Name;
            var unit = reservoir.Unit.Name;
            columns
                .Add($"inflow {name} ({unit})", row => row.Day.Flows[layout.InflowEntry(i)])
                .Add($"spill {name} ({unit})", row => row.Day.Flows[layout.SpillEntry(i)])
                .Add($"level {name} ({unit})", row => row.Day.Levels[i])
                .Add($"p10 {name} ({unit})", row => row.Day.Instructions.Targets?[i].P10)
                .Add($"p90 {name} ({unit})", row => row.Day.Instructions.Targets?[i].P90)
                .Add($"waterValue {name} (per {unit})", row => row.Day.Instructions.Targets?[i].WaterValue);
        }
    }

    private sealed record AccountRow(string Strategy, string Period, Account Account);

    private sealed record DayRow(string Strategy, BookedDay Day);
}
