using HydroDaemon.Planning.Valuation;

namespace HydroDaemon.Files.Formats.Released;

/// <summary>What a strategy earns in a year, before the yearly cost.</summary>
/// <param name="Error">Half the 95 % interval of the mean.</param>
/// <param name="FullLoadHours">By machine.</param>
/// <remarks>The property names in this file, and their order, are a released format.</remarks>
internal sealed record AnnualReturnJson(
    string Strategy,
    double Mean,
    double Error,
    double P10,
    double P50,
    double P90,
    double[] Percentiles,
    IReadOnlyDictionary<string, double> FullLoadHours
)
{
    public BreakdownJson? Breakdown { get; init; }

    /// <summary>Over the usual lifetime.</summary>
    public double? Irr { get; init; }

    public static AnnualReturnJson Of(AnnualReturn annual) =>
        new(
            annual.Strategy,
            annual.Mean,
            annual.Error,
            annual.P10,
            annual.P50,
            annual.P90,
            annual.Percentiles,
            annual.FullLoadHours
        )
        {
            Breakdown = annual.Breakdown is null ? null : BreakdownJson.Of(annual.Breakdown),
            Irr = annual.Irr,
        };
}

/// <summary>Where a year's return comes from.</summary>
/// <param name="Expenses">Power bought, charges, fuel and running costs.</param>
internal sealed record BreakdownJson(double Spot, double Reserve, double Support, double Expenses)
{
    public static BreakdownJson Of(Breakdown breakdown) =>
        new(breakdown.Spot, breakdown.Reserve, breakdown.Support, breakdown.Expenses);
}

/// <summary>What an investment is worth by the best strategy that can be run.</summary>
/// <param name="LaterReturn">A year's once the support has ended.</param>
internal sealed record AppraisedJson(
    string Name,
    double Return,
    double Error,
    double LaterReturn,
    IReadOnlyList<EconomicsJson> Economics
)
{
    public static AppraisedJson Of(InvestmentResult appraised) =>
        new(
            appraised.Name,
            appraised.Return,
            appraised.Error,
            appraised.LaterReturn,
            [.. appraised.Economics.Select(EconomicsJson.Of)]
        );
}

/// <summary>The figures of an investment at one discount rate and lifetime.</summary>
/// <param name="Annuity">The yearly payment that is worth the investment, with the yearly cost.</param>
/// <param name="CapacityPayment">The yearly payment that would bring the NPV up to 0 (Keles 6.3.3).</param>
/// <param name="Irr">Null where no rate makes the NPV 0.</param>
internal sealed record EconomicsJson(
    double Rate,
    double Lifetime,
    double Annuity,
    double Npv,
    double CapacityPayment,
    double? Irr
)
{
    public static EconomicsJson Of(Economics economics) =>
        new(
            economics.Rate,
            economics.Lifetime,
            economics.Annuity,
            economics.Npv,
            economics.CapacityPayment,
            economics.Irr
        );
}

/// <summary>The annual returns of storage and renewable plant, each by itself, and what joining them adds.</summary>
internal sealed record PartsJson(double Storage, double Renewable, double Gain)
{
    public static PartsJson Of(StandaloneReturns parts) => new(parts.Storage, parts.Renewable, parts.Synergy);
}
