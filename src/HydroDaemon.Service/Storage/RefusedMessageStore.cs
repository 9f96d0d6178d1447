using Dapper;
using NodaTime;

namespace HydroDaemon.Service.Storage;

internal sealed record RefusedMessage(long Number, Instant Time, string Type, string Reason, byte[] Body);

/// <summary>Messages that could not be taken, byte for byte, with the reason.</summary>
internal sealed class RefusedMessageStore(Database database)
{
    public void Add(Instant time, string type, string reason, byte[] body) =>
        database.Write(connection =>
            connection.Execute(
                "insert into refused (time, type, reason, body) values (@time, @type, @reason, @body)",
                new
                {
                    time = time.ToUnixTimeMilliseconds(),
                    type = Printable(type),
                    reason = Printable(reason),
                    body,
                }
            )
        );

    /// <summary>Gives a message its latest reason or, without one, forgets it.</summary>
    public void Settle(long number, string? reason) =>
        database.Write(connection =>
            connection.Execute(
                reason is null
                    ? "delete from refused where number = @number"
                    : "update refused set reason = @reason where number = @number",
                new { number, reason = Printable(reason ?? "") }
            )
        );

    public IEnumerable<RefusedMessage> All()
    {
        for (var page = After(0, 50); page.Count > 0; page = After(page[^1].Number, 50))
        {
            foreach (var message in page)
            {
                yield return message;
            }
        }
    }

    /// <summary>Changes when one comes or goes.</summary>
    public string Version() =>
        $"{database.Read(connection => connection.QuerySingle<(long, long)>("select count(*), coalesce(max(number), 0) from refused"))}";

    /// <summary>The latest first.</summary>
    public IEnumerable<RefusedMessage> Latest(int most) =>
        After(
                database.Read(connection =>
                    connection
                        .Query<long>("select number from refused order by number desc limit @most", new { most })
                        .LastOrDefault()
                ) - 1,
                most
            )
            .AsEnumerable()
            .Reverse();

    /// <summary>The oldest first.</summary>
    public List<RefusedMessage> After(long number, int most) =>
        database.Read(connection =>
            connection
                .Query<(long Number, long Time, string Type, string Reason, byte[] Body)>(
                    "select number, time, type, reason, body from refused where number > @number order by number limit @most",
                    new { number, most }
                )
                .Select(row => new RefusedMessage(
                    row.Number,
                    Instant.FromUnixTimeMilliseconds(row.Time),
                    row.Type,
                    row.Reason,
                    row.Body
                ))
                .ToList()
        );

    // PostgreSQL stores neither a NUL nor half of a surrogate pair.
    private static string Printable(string text) =>
        string.Concat(text.EnumerateRunes().Select(rune => System.Text.Rune.IsControl(rune) ? "?" : rune.ToString()));
}
