using HydroDaemon.Contracts;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Service.Ingestion.LevelChecks;
using NodaTime;

namespace HydroDaemon.Service.Ingestion;

/// <summary>
/// Checks what a message says of a plant. Each method returns why it should wait for an operator, or null.
/// </summary>
internal static class Plausibility
{
    public static string? GetQuarantineReason(CaseMessage message, Portfolio portfolio, Instant now) =>
        message switch
        {
            ReservoirLevel level => LevelLimits.GetQuarantineReason(level, portfolio, now),
            ReserveResult result => AwardCheck.GetQuarantineReason(result, portfolio),
            _ => null,
        };
}
