using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Service.Messaging;
using NodaTime;

namespace HydroDaemon.Service.Ingestion;

/// <summary>Holds back values whose sender does not know the date.</summary>
internal static class IssueTimeCheck
{
    // A wrong time zone explains less than a day. Such values count, and the projection corrects their issue time.
    private static readonly Duration MaxLead = Duration.FromDays(1);

    public static string? GetQuarantineReason(SeriesMessage message, Instant now) =>
        message.IssuedAt?.ToInstant() is { } issuedAt && issuedAt > now + MaxLead
            ? $"it was issued in the future, at {WireJson.FormatTime(issuedAt)}"
            : null;
}
