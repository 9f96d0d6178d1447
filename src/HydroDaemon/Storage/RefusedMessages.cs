using Dapper;
using NodaTime;

namespace HydroDaemon.Storage;

internal sealed record RefusedMessage(long Number, Instant Time, string Type, string Reason, byte[] Body);

/// <summary>Messages that could not be taken, byte for byte, with the reason.</summary>
internal sealed class RefusedMessages(Database database)
{
    public void Add(Instant time, string type, string reason, byte[] body) => database.Write(connection => connection.Execute(
        "insert into refused (time, type, reason, body) values (@time, @type, @reason, @body)",
        new { time = time.ToUnixTimeMilliseconds(), type = Printable(type), reason = Printable(reason), body }));

    /// <summary>The oldest first.</summary>
    public List<RefusedMessage> After(long number, int most) => database.Read(connection => connection
        .Query<(long Number, long Time, string Type, string Reason, byte[] Body)>(
            "select number, time, type, reason, body from refused where number > @number order by number limit @most", new { number, most })
        .Select(row => new RefusedMessage(row.Number, Instant.FromUnixTimeMilliseconds(row.Time), row.Type, row.Reason, row.Body))
        .ToList());

    // PostgreSQL stores neither a NUL nor half of a surrogate pair.
    private static string Printable(string text) =>
        string.Concat(text.EnumerateRunes().Select(rune => System.Text.Rune.IsControl(rune) ? "?" : rune.ToString()));
}
