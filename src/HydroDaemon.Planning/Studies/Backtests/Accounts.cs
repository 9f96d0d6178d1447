using NodaTime;

namespace HydroDaemon.Planning.Studies.Backtests;

/// <summary>
/// An account sums up what a strategy did in a year of a back-test, or in the whole span. Money is in the case's
/// currency, and not discounted.
/// </summary>
internal record Account
{
    public LocalDate From { get; init; }

    /// <summary>The day after the last.</summary>
    public LocalDate To { get; init; }

    /// <summary>Energy and reserve revenue, less charges, plus the end water value and the bound gap.</summary>
    public double Profit { get; init; }

    /// <summary>The profit as a share of that of perfect foresight. Null unless the latter is positive.</summary>
    public double? ShareOfPerfectForesight { get; init; }

    /// <summary>Sales, less purchases and running costs.</summary>
    public double EnergyRevenue { get; init; }

    public double ReserveRevenue { get; init; }

    /// <summary>What was charged for reserve that fell short, and for other broken limits.</summary>
    public double Charges { get; init; }

    /// <summary>The value of the water left at the end. A year after the first counts the change in it.</summary>
    public double EndWaterValue { get; init; }

    /// <summary>
    /// For perfect foresight, how far its proven bound lies above the best schedule found. The years share it in
    /// proportion to their length.
    /// </summary>
    public double BoundGap { get; init; }

    /// <summary>The output of the turbines.</summary>
    public double ProducedMwh { get; init; }

    /// <summary>The mean market price of the turbines' output, per MWh. Null without output or a market.</summary>
    public double? AchievedPrice { get; init; }

    /// <summary>The energy that was lost by spilling.</summary>
    public double SpillMwh { get; init; }

    /// <summary>The hours in which some reserve fell short.</summary>
    public int ShortfallHours { get; init; }

    public IReadOnlyList<LimitRecord> LimitsBroken { get; init; } = [];

    /// <summary>
    /// The share of midnights at which all levels lay in the published band, give or take the case's tolerance. Null
    /// for a strategy that publishes no targets.
    /// </summary>
    public double? ShareInBand { get; init; }

    /// <summary>The same share for each lake by its name. Here the tolerance is a share of the range that the lake has used.</summary>
    public IReadOnlyDictionary<string, double>? ShareInBandByLake { get; init; }

    /// <summary>How far a new plan moved the targets of the stages on average, as a share of the reservoir.</summary>
    public double? TargetMove { get; init; }

    /// <summary>How many plans were made.</summary>
    public int PlanCount { get; init; }
}

/// <summary>This is the account of one strategy over the whole span, with those of its years.</summary>
internal sealed record StrategyAccount : Account
{
    public StrategyAccount(string name, Account total, IReadOnlyList<Account> years)
        : base(total)
    {
        Name = name;
        Years = years;
    }

    public string Name { get; init; }

    public IReadOnlyList<Account> Years { get; init; }
}

/// <summary>This records for how long and by how much a limit was broken.</summary>
/// <param name="Limit">The limit's description.</param>
/// <param name="MaxViolation">The greatest violation in one hour, in <paramref name="Unit"/>.</param>
internal sealed record LimitRecord(string Limit, int Hours, double MaxViolation, string Unit);
