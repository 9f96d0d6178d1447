using HydroDaemon.Contracts;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Projection;
using NodaTime;

namespace HydroDaemon.Service.Ingestion.LevelChecks;

/// <summary>Judges a level by itself. <see cref="LevelScreening"/> then compares it with the others.</summary>
internal static class LevelLimits
{
    // A full lake may be measured slightly above its max.
    private const double MaxFilling = 1.005;

    /// <summary>Why the level should wait for an operator, or null.</summary>
    public static string? GetQuarantineReason(ReservoirLevel level, Portfolio portfolio, Instant now)
    {
        var lake = portfolio.Reservoirs.First(reservoir => reservoir.Name == level.Reservoir);
        var content = lake.ConvertToContent(level.Value, level.Unit, portfolio.OwnerShare);
        var reading = Describe(level);
        if (QualityFlags.ReadWorst(level.Quality) == Quality.Bad)
        {
            return $"its sender marks the quality of {reading} as bad";
        }

        if (content < 0)
        {
            return level.Value < 0 ? $"{reading} is negative" : $"{reading} is below the empty reservoir";
        }

        if (content > MaxFilling * lake.MaxLevel.MaxValue)
        {
            var wholeMax = lake.MaxLevel.MaxValue / portfolio.OwnerShare;
            return $"{reading} is above the reservoir's max of {wholeMax:G6} {lake.Unit.Name}";
        }

        return level.Time.ToInstant() > now + CaseProjection.ClockSkew ? "it was measured in the future" : null;
    }

    public static string Describe(ReservoirLevel level) => $"{level.Value:G6} {level.Unit}";
}
