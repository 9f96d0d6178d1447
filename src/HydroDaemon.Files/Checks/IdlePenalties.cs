using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;

namespace HydroDaemon.Files.Checks;

/// <summary>Finds penalties in money for limits that their reservoir does not have.</summary>
/// <remarks>They are no mistake in themselves, because a variation may add the limit.</remarks>
internal static class IdlePenalties
{
    public static IEnumerable<string> ListWarnings(Portfolio portfolio)
    {
        foreach (var key in portfolio.PenaltyPrices.Keys.Where(key => key.Section == "reservoirs"))
        {
            var reservoir = portfolio.Reservoirs.First(candidate => candidate.Name == key.Asset);
            if (!HasLimit(reservoir, key.Field))
            {
                yield return $"'{key.Asset}' has a penalty for '{key.Field}', but no such limit.";
            }
        }
    }

    private static bool HasLimit(Reservoir reservoir, string field) =>
        field switch
        {
            "min" => reservoir.MinLevel != Parameter.Zero,
            "floodRoom" => reservoir.FloodRoom is not null,
            "endMin" => reservoir.EndMin is not null,
            "endMax" => reservoir.EndMax is not null,
            "minOutflow" => reservoir.MinOutflow is not null,
            "minSpill" => reservoir.MinSpill != Parameter.Zero,
            "maxSpill" => reservoir.MaxSpill is not null,
            "maxRisePerDay" => reservoir.MaxRisePerDay is not null,
            "maxFallPerDay" => reservoir.MaxFallPerDay is not null,
            "maxOutflow" => reservoir.Rules.MaxOutflow is not null,
            "maxDischarge" => reservoir.Rules.LimitsDischarge,
            "fillingRule" => reservoir.Rules.Filling is not null,
            _ => true,
        };
}
