using HydroDaemon.Planning.Bidding;
using NodaTime;

namespace HydroDaemon.Files.Formats.Released;

/// <summary>The plan as it would be after an auction.</summary>
/// <param name="WaterShortChance">That the reserve falls short, or that all lakes behind it are down to their minimum, during the delivery.</param>
/// <remarks>The property names in this file, and their order, are a released format.</remarks>
internal sealed record BidOutcomeJson(
    AwardedJson Awarded,
    double Pay,
    double ExpectedProfit,
    double Cvar,
    double WaterShortChance,
    IReadOnlyList<LevelsAfterJson> Levels
)
{
    public static BidOutcomeJson Of(BidOutcome outcome) =>
        new(
            outcome.Awarded.ToJson(),
            outcome.Revenue,
            outcome.ExpectedProfit,
            outcome.Cvar,
            outcome.WaterShortageProbability,
            [.. outcome.Levels.Select(LevelsAfterJson.Of)]
        );
}

/// <summary>A reservoir's levels after an auction.</summary>
/// <param name="Mean">By time.</param>
internal sealed record LevelsAfterJson(
    string Reservoir,
    string Unit,
    IReadOnlyList<Instant> Times,
    double[] Mean,
    double[] P10
)
{
    public static LevelsAfterJson Of(LevelsAfterAward levels) =>
        new(levels.Reservoir, levels.Unit, levels.Times, levels.Mean, levels.P10);
}
