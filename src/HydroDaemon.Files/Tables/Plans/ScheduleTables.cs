using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Cases.Horizons;
using NodaTime;

namespace HydroDaemon.Files.Tables.Plans;

/// <summary>Shows the schedule of a plan and its break-even prices as short tables.</summary>
internal sealed class ScheduleTables(Case planningCase, PlanDocument plan)
{
    // This shows the rest of the plan's month and a whole year. The plan's JSON has all periods.
    private const int MaxShownPeriods = 13;

    // More columns would not fit a terminal.
    private const int MaxShownMachines = 8;

    private readonly StageLabels labels = new(planningCase, plan);

    public IEnumerable<ReportTable> ListTables()
    {
        if (plan.BreakEvenPrices is { Count: > 0 } prices)
        {
            yield return CreateBreakEvenTable(prices);
        }

        if (plan.Schedule is { } schedule)
        {
            yield return CreateScheduleTable(schedule);
        }
    }

    /// <summary>Lists the columns, without those of figures that the plan does not have.</summary>
    private static List<Column> ListColumns(PeriodFigures total)
    {
        Column[] optionalColumns =
        [
            new("Pumped MWh", period => period.PumpingMwh.Mean),
            new("Energy", period => period.EnergyRevenue.Mean),
            new("Reserve", period => period.ReserveRevenue.Mean),
            new("Contracts", period => period.ContractRevenue.Mean),
            new("Costs", period => period.PumpingCost.Mean + period.OtherCosts.Mean),
        ];
        return
        [
            new("MWh", period => period.ProductionMwh.Mean),
            new("p10", period => period.ProductionMwh.P10),
            new("p90", period => period.ProductionMwh.P90),
            .. optionalColumns.Where(column => Math.Round(column.Read(total)) != 0),
            new("Cash flow", period => period.CashFlow.Mean),
            new("p10", period => period.CashFlow.P10),
            new("p90", period => period.CashFlow.P90),
        ];
    }

    private static string DescribeMachine(BreakEvenPrice price) =>
        price.Kind == ScheduleMapping.NameOf(MachineKind.Pump) ? $"{price.Machine} below" : $"{price.Machine} above";

    private ReportTable CreateScheduleTable(ProductionSchedule schedule)
    {
        var columns = ListColumns(schedule.Total);
        var periods = plan.Live is null ? schedule.Stages : schedule.Months;
        var rows = periods.Take(MaxShownPeriods).Select(period => CreateRow(FormatPeriod(period), period)).ToList();
        rows.Add(CreateRow($"All {periods.Count}", schedule.Total));
        // Without this figure, the cash flows would not seem to add up to the expected profit.
        var endValue = Math.Round(schedule.EndValue.Mean);
        var waterLeft = endValue == 0 ? "" : $", besides {DisplayText.FormatWhole(endValue)} for the water left";
        return new ReportTable(
            $"Schedule: production, and money in {plan.Currency}{waterLeft}",
            [labels.ChooseHeader("Month"), .. columns.Select(column => column.Header)],
            rows
        );

        string[] CreateRow(string label, PeriodFigures period) =>
            [label, .. columns.Select(column => DisplayText.FormatWhole(column.Read(period)))];
    }

    private string FormatPeriod(PeriodFigures period)
    {
        if (period.Start is not { } start)
        {
            return $"{period.Stage}";
        }

        return $"{planningCase.Live.TimeZone.DateOf(Instant.FromDateTimeOffset(start)):uuuu-MM}";
    }

    /// <summary>Shows the first target, which is the one to act on, and then the ends of some stages.</summary>
    private ReportTable CreateBreakEvenTable(IReadOnlyList<BreakEvenPrice> prices)
    {
        var machines = prices.Select(DescribeMachine).Distinct().Take(MaxShownMachines).ToList();
        var targets = prices.GroupBy(FormatTarget).ToList();
        var stageEnds = targets.GroupBy(target => target.First().Stage).Select(stage => stage.Last()).ToList();

        var rows = new List<string[]>();
        foreach (var target in targets.Take(1).Union(StageLabels.PickShownStages(stageEnds)))
        {
            var shown = machines.Select(machine => target.FirstOrDefault(price => DescribeMachine(price) == machine));
            rows.Add([target.Key, .. shown.Select(price => $"{price?.Price:N1}")]);
        }

        var proviso = plan.Live?.ReleaseLimits is null ? "" : ", unless a release limit decides";
        return new ReportTable(
            $"Break-even prices in {plan.Currency}/MWh: turbines run above them, and pumps below{proviso}",
            [labels.ChooseHeader("Until"), .. machines],
            rows
        );
    }

    private string FormatTarget(BreakEvenPrice price) =>
        price.Time is { } time ? labels.FormatTime(Instant.FromDateTimeOffset(time)) : $"{price.Stage}";

    private sealed record Column(string Header, Func<PeriodFigures, double> Read);
}
