using HydroDaemon.Planning.Studies;
using HydroDaemon.Planning.Studies.Backtests;
using NodaTime;

namespace HydroDaemon.Files.Formats.Released;

/// <summary>What a strategy did in a year, or in the whole span. Money is in the case's currency, and not discounted.</summary>
/// <remarks>The property names in this file, and their order, are a released format.</remarks>
internal record AccountJson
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
    public double WaterLeft { get; init; }

    /// <summary>For perfect foresight, how far its bound lies above its schedule. Years share it by their length.</summary>
    public double Unproven { get; init; }

    public double ProducedMwh { get; init; }

    /// <summary>The mean market price of the turbines' output.</summary>
    public double? AchievedPrice { get; init; }

    /// <summary>The energy that spilled water would have given.</summary>
    public double SpillMwh { get; init; }

    public int ShortfallHours { get; init; }

    public IReadOnlyList<LimitRecordJson> LimitsBroken { get; init; } = [];

    /// <summary>The share of midnights at which all levels lay in the published band, give or take the case's tolerance.</summary>
    public double? InBand { get; init; }

    /// <summary>The same share for each lake by itself, by its name.</summary>
    public IReadOnlyDictionary<string, double>? InBandByLake { get; init; }

    /// <summary>How far a new plan moved the targets of the stages on average, as a share of the reservoir.</summary>
    public double? TargetMove { get; init; }

    public int Plans { get; init; }

    public static AccountJson Of(Account account) =>
        new()
        {
            From = account.From,
            To = account.To,
            Profit = account.Profit,
            Share = account.ShareOfPerfectForesight,
            EnergyRevenue = account.EnergyRevenue,
            ReserveRevenue = account.ReserveRevenue,
            Charges = account.Charges,
            WaterLeft = account.EndWaterValue,
            Unproven = account.BoundGap,
            ProducedMwh = account.ProducedMwh,
            AchievedPrice = account.AchievedPrice,
            SpillMwh = account.SpillMwh,
            ShortfallHours = account.ShortfallHours,
            LimitsBroken = [.. account.LimitsBroken.Select(LimitRecordJson.Of)],
            InBand = account.ShareInBand,
            InBandByLake = account.ShareInBandByLake,
            TargetMove = account.TargetMove,
            Plans = account.PlanCount,
        };
}

/// <summary>What a strategy did in the whole span, and in each year.</summary>
internal sealed record StrategyAccountJson : AccountJson
{
    private StrategyAccountJson(string name, AccountJson total, IReadOnlyList<AccountJson> years)
        : base(total)
    {
        Name = name;
        Years = years;
    }

    public string Name { get; init; }

    public IReadOnlyList<AccountJson> Years { get; init; }

    public static StrategyAccountJson Of(StrategyAccount strategy) =>
        new(strategy.Name, AccountJson.Of(strategy), [.. strategy.Years.Select(AccountJson.Of)]);
}

/// <summary>A limit that a strategy broke.</summary>
/// <param name="Most">The greatest breach in one hour.</param>
internal sealed record LimitRecordJson(string Limit, int Hours, double Most, string Unit)
{
    public static LimitRecordJson Of(LimitRecord limit) =>
        new(limit.Limit, limit.Hours, limit.MaxViolation, limit.Unit);
}

/// <summary>The same prices with the inflow of other years.</summary>
internal sealed record PairingsJson(IReadOnlyList<PairingJson> Runs, IReadOnlyList<LeadJson> Leads)
{
    public static PairingsJson Of(Pairings pairings) =>
        new([.. pairings.Runs.Select(PairingJson.Of)], [.. pairings.Leads.Select(LeadJson.Of)]);
}

/// <summary>One run of a back-test with the inflow of other years.</summary>
/// <param name="Profits">By strategy.</param>
internal sealed record PairingJson(int InflowYearsEarlier, IReadOnlyDictionary<string, double> Profits)
{
    public static PairingJson Of(Pairing pairing) => new(pairing.InflowYearsEarlier, pairing.Profits);
}

/// <summary>What the plan earns more than another strategy: the mean over the pairings, and its 95 % confidence interval.</summary>
internal sealed record LeadJson(string Over, double Mean, double Low, double High)
{
    public static LeadJson Of(PairedDifference lead) => new(lead.OtherStrategy, lead.Mean, lead.Low, lead.High);
}
