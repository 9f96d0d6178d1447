using System.Data.Common;
using System.Diagnostics;
using Dapper;
using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Service.Messaging;
using NodaTime;

namespace HydroDaemon.Service.Storage;

/// <summary>The messages to publish. They stay after they are sent, as the record of what was said.</summary>
internal sealed class Outbox(Database database)
{
    private const int Batch = 50;

    public static void Add(DbConnection connection, IEnumerable<Publication> messages) =>
        connection.Execute(
            "insert into outbox (time, case_name, type, id, body) values (@time, @Case, @type, @Id, @body)",
            messages
                .Select(message => new
                {
                    time = message.IssuedAt.ToUnixTimeMilliseconds(),
                    message.Case,
                    type = MessageTypes.GetName(message.GetType()),
                    message.Id,
                    body = WireJson.Write(message),
                })
                .ToList()
        );

    /// <summary>
    /// Sends what is waiting, in order. A message counts as sent only after <paramref name="send"/> has returned,
    /// so a crash repeats it and never loses it.
    /// </summary>
    public void Drain(Action<OutgoingMessage> send, Instant now)
    {
        while (database.Read(Waiting).Count > 0)
        {
            // Instances take turns, to keep the order. SQLite has one instance, whose writers must not wait for a broker.
            _ = database.IsShared ? database.Write(SendBatch, WriteQueue.Outbox) : database.Read(SendBatch);
        }

        int SendBatch(DbConnection connection)
        {
            // With a slow broker a batch ends early, before the database takes this transaction for a frozen one.
            var (messages, started) = (new List<OutgoingMessage>(), Stopwatch.GetTimestamp());
            foreach (
                var message in Waiting(connection)
                    .TakeWhile(_ => Stopwatch.GetElapsedTime(started) < PostgresSettings.MostIdle / 3)
            )
            {
                send(message);
                messages.Add(message);
            }

            return connection.Execute(
                $"update outbox set sent = @now where number in ({string.Join(", ", messages.Select(message => message.Number).Append(0))})",
                new { now = now.ToUnixTimeMilliseconds() }
            );
        }
    }

    public long Depth() =>
        database.Read(connection => connection.ExecuteScalar<long>("select count(*) from outbox where sent is null"));

    public string? Latest(string name, string type) =>
        database.Read(connection =>
            connection.QuerySingleOrDefault<string>(
                "select body from outbox where case_name = @name and type = @type order by number desc limit 1",
                new { name, type }
            )
        );

    private static List<OutgoingMessage> Waiting(DbConnection connection) =>
        [
            .. connection
                .Query<(long Number, long Time, string Case, string Type, string Id, string Body)>(
                    $"select number, time, case_name, type, id, body from outbox where sent is null order by number limit {Batch}"
                )
                .Select(row => new OutgoingMessage(
                    row.Number,
                    Instant.FromUnixTimeMilliseconds(row.Time),
                    row.Case,
                    row.Type,
                    row.Id,
                    row.Body
                )),
        ];
}
