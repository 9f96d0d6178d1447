using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Tables;
using NodaTime;

namespace HydroDaemon.Files.Exports;

/// <summary>Writes the schedule of a plan and its break-even prices as CSV, for a case of either kind.</summary>
internal sealed class ScheduleExport(PlanDocument plan)
{
    public const string ScheduleFileName = "schedule.csv";
    public const string BreakEvenFileName = "break-even.csv";

    /// <summary>Lists both files, or none for a plan that was stored without a schedule.</summary>
    public IEnumerable<ReportFile> ListFiles()
    {
        if (plan.Schedule is { } schedule)
        {
            yield return ReportFile.FromBytes(ScheduleFileName, () => CreateScheduleCsv(schedule));
        }

        if (plan.BreakEvenPrices is { } prices)
        {
            yield return ReportFile.FromBytes(BreakEvenFileName, () => CreateBreakEvenCsv(prices));
        }
    }

    private static Instant? ToInstant(DateTimeOffset? time) =>
        time is null ? null : Instant.FromDateTimeOffset(time.Value);

    private static byte[] CreateBreakEvenCsv(IReadOnlyList<BreakEvenPrice> prices)
    {
        var rows = new List<object?[]>();
        foreach (var price in prices)
        {
            rows.Add([price.Machine, price.Kind, price.Stage, ToInstant(price.Time), price.Price, price.FullLoadPrice]);
        }

        return Csv.ToBytes(["machine", "kind", "stage", "time", "price", "fullLoadPrice"], rows);
    }

    private static IEnumerable<object?[]> CreateRows(string kind, PeriodFigures period, IEnumerable<Figure> figures)
    {
        var start = ToInstant(period.Start);
        var end = ToInstant(period.End);
        foreach (var (figure, asset, unit, spread) in figures)
        {
            yield return [kind, period.Stage, start, end, figure, asset, unit, spread.Mean, spread.P10, spread.P90];
        }
    }

    private byte[] CreateScheduleCsv(ProductionSchedule schedule)
    {
        Figure[] totals =
        [
            .. ListFigures(schedule.Total),
            new("endValue", Asset: null, plan.Currency, schedule.EndValue),
            new("profit", Asset: null, plan.Currency, schedule.Profit),
        ];
        object?[][] rows =
        [
            .. schedule.Days.SelectMany(day => CreateRows("day", day, ListFigures(day))),
            .. schedule.Stages.SelectMany(stage => CreateRows("stage", stage, ListFigures(stage))),
            .. schedule.Months.SelectMany(month => CreateRows("month", month, ListFigures(month))),
            .. CreateRows("total", schedule.Total, totals),
        ];
        return Csv.ToBytes(["period", "stage", "start", "end", "figure", "asset", "unit", "mean", "p10", "p90"], rows);
    }

    private IEnumerable<Figure> ListFigures(PeriodFigures period)
    {
        yield return new Figure("productionMwh", Asset: null, "MWh", period.ProductionMwh);
        yield return new Figure("pumpingMwh", Asset: null, "MWh", period.PumpingMwh);
        yield return new Figure("energyRevenue", Asset: null, plan.Currency, period.EnergyRevenue);
        yield return new Figure("pumpingCost", Asset: null, plan.Currency, period.PumpingCost);
        yield return new Figure("reserveRevenue", Asset: null, plan.Currency, period.ReserveRevenue);
        yield return new Figure("contractRevenue", Asset: null, plan.Currency, period.ContractRevenue);
        yield return new Figure("otherCosts", Asset: null, plan.Currency, period.OtherCosts);
        yield return new Figure("cashFlow", Asset: null, plan.Currency, period.CashFlow);

        // The figures of assets have names of their own, so that a sum over one name counts nothing twice.
        foreach (var machine in period.Machines)
        {
            yield return new Figure($"{machine.Kind}Mwh", machine.Name, "MWh", machine.Mwh);
            yield return new Figure($"{machine.Kind}Revenue", machine.Name, plan.Currency, machine.Revenue);
        }

        foreach (var reservoir in period.Reservoirs)
        {
            yield return new Figure("spill", reservoir.Name, reservoir.Unit, reservoir.Spill);
        }

        foreach (var reserve in period.Reserves)
        {
            yield return new Figure("productRevenue", reserve.Product, plan.Currency, reserve.Revenue);
        }
    }

    /// <summary>This is one row of a period.</summary>
    /// <param name="Asset">The machine, reservoir or product, or null for the whole plant.</param>
    private sealed record Figure(string Name, string? Asset, string Unit, FigureSpread Spread);
}
