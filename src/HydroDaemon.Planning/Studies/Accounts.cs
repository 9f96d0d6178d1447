using NodaTime;

namespace HydroDaemon.Planning.Studies;

/// <summary>What a strategy did in a year, or in the whole span. Money is in the case's currency, and not discounted.</summary>
internal record Account
{
    public LocalDate From { get; init; }

    public LocalDate To { get; init; }

    /// <summary>Energy and reserve, less charges, plus the water and what is unproven.</summary>
    public double Profit { get; init; }

    /// <summary>Of the profit of perfect foresight, where that is positive.</summary>
    public double? Share { get; init; }

    /// <summary>Sales, less purchases and running costs.</summary>
    public double EnergyRevenue { get; init; }

    public double ReserveRevenue { get; init; }

    /// <summary>For reserve that fell short, and for other broken limits.</summary>
    public double Charges { get; init; }

    /// <summary>The value of the water left at the end. A year after the first counts the change.</summary>
    public double EndWaterValue { get; init; }

    /// <summary>For perfect foresight, how far its bound lies above its schedule. Years share it by their length.</summary>
    public double BoundGap { get; init; }

    public double ProducedMwh { get; init; }

    /// <summary>The mean market price of the turbines' output.</summary>
    public double? AchievedPrice { get; init; }

    /// <summary>The energy that spilled water would have given.</summary>
    public double SpillMwh { get; init; }

    public int ShortfallHours { get; init; }

    public IReadOnlyList<LimitRecord> LimitsBroken { get; init; } = [];

    /// <summary>The share of midnights at which all levels lay in the published band, give or take the case's tolerance.</summary>
    public double? ShareInBand { get; init; }

    /// <summary>How far a new plan moved the targets of the stages on average, as a share of the reservoir.</summary>
    public double? TargetMove { get; init; }

    public int Plans { get; init; }
}

/// <param name="MaxViolation">The greatest breach in one hour.</param>
internal sealed record LimitRecord(string Limit, int Hours, double MaxViolation, string Unit);

internal sealed record StrategyAccount : Account
{
    public StrategyAccount(string name, Account total, IReadOnlyList<Account> years)
        : base(total) => (Name, Years) = (name, years);

    public string Name { get; init; }

    public IReadOnlyList<Account> Years { get; init; }
}

/// <summary>One day of one strategy.</summary>
/// <param name="Flows">The day's ledger.</param>
/// <param name="Levels">At its end.</param>
/// <param name="MarketValue">The turbines' output at the prices of their zones.</param>
/// <param name="BrokenLimits">The limits, each with the hours in which it was broken.</param>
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
    IReadOnlyList<Solvers.WaterInTransit> WaterInTransit
);
