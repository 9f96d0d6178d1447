using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Studies.Backtests;

/// <summary>A booked day is one day of one strategy in a back-test, with its money counted.</summary>
/// <param name="Instructions">What the scheduler was told, without the cuts and the awards.</param>
/// <param name="Flows">The flow vector of the whole day.</param>
/// <param name="Levels">By reservoir, at the end of the day.</param>
/// <param name="EnergyRevenue">Sales, less purchases and running costs.</param>
/// <param name="Charges">For reserve that fell short, and for other broken limits.</param>
/// <param name="MarketValue">The turbines' output at the prices of their zones.</param>
/// <param name="ReserveMw">By product, the mean that was held over the day.</param>
/// <param name="ShortfallHours">The hours in which some reserve fell short.</param>
/// <param name="WaterInTransit">At the end of the day.</param>
internal sealed record BookedDay(
    LocalDate Date,
    SchedulerInstructions Instructions,
    double[] Flows,
    double[] Levels,
    double EnergyRevenue,
    double ReserveRevenue,
    double Charges,
    double MarketValue,
    double[] ReserveMw,
    int ShortfallHours,
    IReadOnlyList<LimitRecord> BrokenLimits,
    IReadOnlyList<WaterInTransit> WaterInTransit
);
