using NodaTime;

namespace HydroDaemon.Planning.Plans.Schedules;

/// <summary>A planned schedule says what a plan makes and earns, by period and over the scenarios.</summary>
/// <param name="Days">The days of the near term. An explicit case has none.</param>
/// <param name="Stages">The calendar stages.</param>
/// <param name="Months">The local months. An explicit case has none.</param>
/// <param name="EndValue">What the water that is left is worth at the horizon, not discounted.</param>
/// <param name="Profit">The discounted cash flows and end value.</param>
internal sealed record PlannedSchedule(
    IReadOnlyList<PlannedPeriod> Days,
    IReadOnlyList<PlannedPeriod> Stages,
    IReadOnlyList<PlannedPeriod> Months,
    PlannedPeriod Total,
    Spread EndValue,
    Spread Profit
);

/// <summary>A spread is the mean of a figure over the scenarios, and its 10th and 90th percentile.</summary>
internal readonly record struct Spread(double Mean, double P10, double P90);

/// <summary>A planned period holds the figures of a <see cref="PathAccount"/> over the scenarios.</summary>
/// <param name="Time">Its place in the calendar, or null in an explicit case.</param>
internal sealed record PlannedPeriod(
    Interval? Time,
    Spread ProductionMwh,
    Spread PumpingMwh,
    Spread EnergyRevenue,
    Spread PumpingCost,
    Spread ReserveRevenue,
    Spread ContractRevenue,
    Spread OtherCosts,
    Spread CashFlow,
    IReadOnlyList<PlannedMachine> Machines,
    IReadOnlyList<PlannedSpill> Spills,
    IReadOnlyList<PlannedReserve> Reserves
);

/// <summary>This is what a machine makes and earns. A pump uses its MWh, and its revenue is negative.</summary>
internal sealed record PlannedMachine(ScheduledMachine Machine, Spread Mwh, Spread Revenue);

/// <summary>This is the water that passes a reservoir's spillway, in the reservoir's unit.</summary>
internal sealed record PlannedSpill(string Reservoir, string Unit, Spread Amount);

/// <summary>This is what a reserve product earns, with its calls.</summary>
internal sealed record PlannedReserve(string Product, Spread Revenue);
