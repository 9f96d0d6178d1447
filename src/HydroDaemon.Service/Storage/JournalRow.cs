using NodaTime;

namespace HydroDaemon.Service.Storage;

/// <summary>A row of the journal's table, whose times are Unix milliseconds.</summary>
internal sealed record JournalRow(
    long Position,
    long Time,
    string Type,
    string Id,
    string Body,
    string? Zone,
    string? Held,
    string? Replaces,
    long? Expires
)
{
    /// <summary>The start of a query for such rows.</summary>
    public const string Select = "select position, time, type, id, body, zone, held, replaces, expires from journal";

    public JournalEntry ToEntry() =>
        new(Instant.FromUnixTimeMilliseconds(Time), Type, Id, Body)
        {
            Position = Position,
            Zone = Zone,
            Held = Held,
            Replaces = Replaces,
            Expires = Expires is null ? null : Instant.FromUnixTimeMilliseconds(Expires.Value),
        };
}
