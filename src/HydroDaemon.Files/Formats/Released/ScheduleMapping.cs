using HydroDaemon.Contracts;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Plans.Schedules;

namespace HydroDaemon.Files.Formats.Released;

/// <summary>Maps a schedule and break-even prices to the contracts, which plans print, store and publish alike.</summary>
internal static class ScheduleMapping
{
    // A schedule has thousands of figures, so they keep no more than a cent, a kWh and a m³.
    private const int MoneyDecimals = 2;
    private const int MwhDecimals = 3;
    private const int WaterDecimals = 6;
    private const int PriceDecimals = 6;

    public static ProductionSchedule ToContract(PlannedSchedule schedule) =>
        new()
        {
            Days = [.. schedule.Days.Select(ToFigures)],
            Stages = [.. schedule.Stages.Select((period, stage) => ToFigures(period) with { Stage = stage })],
            Months = [.. schedule.Months.Select(ToFigures)],
            Total = ToFigures(schedule.Total),
            EndValue = Round(schedule.EndValue, MoneyDecimals),
            Profit = Round(schedule.Profit, MoneyDecimals),
        };

    public static BreakEvenPrice ToContract(MachineBreakEven breakEven) =>
        new()
        {
            Machine = breakEven.Machine,
            Kind = NameOf(breakEven.Kind),
            Stage = breakEven.Stage,
            Time = breakEven.Time?.ToDateTimeOffset(),
            Price = Round(breakEven.Price, PriceDecimals),
            FullLoadPrice = breakEven.FullLoadPrice is { } price ? Round(price, PriceDecimals) : null,
        };

    public static string NameOf(MachineKind kind) =>
        kind switch
        {
            MachineKind.Turbine => "turbine",
            MachineKind.Pump => "pump",
            _ => "generator",
        };

    private static PeriodFigures ToFigures(PlannedPeriod period) =>
        new()
        {
            Start = period.Time?.Start.ToDateTimeOffset(),
            End = period.Time?.End.ToDateTimeOffset(),
            ProductionMwh = Round(period.ProductionMwh, MwhDecimals),
            PumpingMwh = Round(period.PumpingMwh, MwhDecimals),
            EnergyRevenue = Round(period.EnergyRevenue, MoneyDecimals),
            PumpingCost = Round(period.PumpingCost, MoneyDecimals),
            ReserveRevenue = Round(period.ReserveRevenue, MoneyDecimals),
            ContractRevenue = Round(period.ContractRevenue, MoneyDecimals),
            OtherCosts = Round(period.OtherCosts, MoneyDecimals),
            CashFlow = Round(period.CashFlow, MoneyDecimals),
            Machines = [.. period.Machines.Select(ToFigures)],
            Reservoirs = [.. period.Spills.Select(ToFigures)],
            Reserves = [.. period.Reserves.Select(ToFigures)],
        };

    private static MachineFigures ToFigures(PlannedMachine planned) =>
        new()
        {
            Name = planned.Machine.Name,
            Kind = NameOf(planned.Machine.Kind),
            Mwh = Round(planned.Mwh, MwhDecimals),
            Revenue = Round(planned.Revenue, MoneyDecimals),
        };

    private static ReservoirFigures ToFigures(PlannedSpill spill) =>
        new()
        {
            Name = spill.Reservoir,
            Unit = spill.Unit,
            Spill = Round(spill.Amount, WaterDecimals),
        };

    private static ReserveFigures ToFigures(PlannedReserve reserve) =>
        new() { Product = reserve.Product, Revenue = Round(reserve.Revenue, MoneyDecimals) };

    private static FigureSpread Round(Spread spread, int decimals) =>
        new()
        {
            Mean = Round(spread.Mean, decimals),
            P10 = Round(spread.P10, decimals),
            P90 = Round(spread.P90, decimals),
        };

    private static double Round(double number, int decimals) => Math.Round(number, decimals).WithoutNegativeZero();
}
