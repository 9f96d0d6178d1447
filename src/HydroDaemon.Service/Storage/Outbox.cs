using System.Data.Common;
using System.Diagnostics;
using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Storage.Databases;
using NodaTime;

namespace HydroDaemon.Service.Storage;

/// <summary>The messages to publish. They stay after they are sent, as the record of what was said.</summary>
internal sealed class Outbox(Database database)
{
    // A crash repeats at most this many messages.
    private const int BatchSize = 50;

    // With a slow broker a batch ends early, well before PostgreSQL takes its transaction for a frozen one.
    private static readonly TimeSpan MaxBatchDuration = PostgresSettings.MaxIdleInTransaction / 3;

    /// <summary>Adds messages within the caller's transaction.</summary>
    public static Task AddAsync(
        DbConnection connection,
        IEnumerable<Publication> messages,
        CancellationToken cancellation
    )
    {
        const string InsertMessage =
            "insert into outbox (time, case_name, type, id, body) values (@time, @Case, @type, @Id, @body)";

        var rows = messages.Select(message => new
        {
            time = message.IssuedAt.ToUnixTimeMilliseconds(),
            message.Case,
            type = MessageTypes.GetName(message.GetType()),
            message.Id,
            body = WireJson.Write(message),
        });
        return connection.ExecuteAsync(InsertMessage, rows.ToList(), cancellation);
    }

    /// <summary>Sends all waiting messages, in order.</summary>
    /// <remarks>
    /// A message counts as sent only after <paramref name="send"/> has completed, so a crash repeats it and never
    /// loses it. Cancellation stops the sending, but what has been sent is still marked.
    /// </remarks>
    public async Task DrainAsync(
        Func<OutgoingMessage, CancellationToken, Task> send,
        Instant now,
        CancellationToken cancellation
    )
    {
        while (await CountWaitingAsync(cancellation) > 0)
        {
            if (database.IsShared)
            {
                // Instances take turns, to keep the order.
                await database.WriteAsync(
                    WriteQueue.Outbox,
                    connection => SendBatchAsync(connection, send, now, cancellation),
                    cancellation
                );
            }
            else
            {
                // A SQLite transaction would make every other writer wait for the broker.
                await using var connection = await database.ConnectAsync(cancellation);
                await SendBatchAsync(connection, send, now, cancellation);
            }
        }
    }

    public Task<long> CountWaitingAsync(CancellationToken cancellation) =>
        database.QuerySingleAsync<long>(
            "select count(*) from outbox where sent is null",
            parameters: null,
            cancellation
        );

    /// <summary>Finds the JSON of a case's latest message of a type, whether it has been sent or not.</summary>
    public Task<string?> FindLatestBodyAsync(string caseName, string type, CancellationToken cancellation) =>
        database.QuerySingleOrDefaultAsync<string>(
            "select body from outbox where case_name = @caseName and type = @type order by number desc limit 1",
            new { caseName, type },
            cancellation
        );

    /// <returns>The number of messages that were sent.</returns>
    private static async Task<int> SendBatchAsync(
        DbConnection connection,
        Func<OutgoingMessage, CancellationToken, Task> send,
        Instant now,
        CancellationToken cancellation
    )
    {
        var started = Stopwatch.GetTimestamp();
        var batch = await ReadBatchAsync(connection, cancellation);
        List<long> sentNumbers = [];
        try
        {
            foreach (var message in batch)
            {
                cancellation.ThrowIfCancellationRequested();
                if (Stopwatch.GetElapsedTime(started) >= MaxBatchDuration)
                {
                    break;
                }

                await send(message, cancellation);
                sentNumbers.Add(message.Number);
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // The transaction must still commit, or these messages would be sent again. The drain's next query throws.
        }

        await MarkSentAsync(connection, sentNumbers, now);
        return sentNumbers.Count;
    }

    private static async Task<List<OutgoingMessage>> ReadBatchAsync(
        DbConnection connection,
        CancellationToken cancellation
    )
    {
        var sql = $"""
            select number, time, case_name, type, id, body from outbox
            where sent is null
            order by number limit {BatchSize}
            """;
        var rows = await connection.QueryListAsync<MessageRow>(sql, parameters: null, cancellation);
        return rows.ConvertAll(row => row.ToMessage());
    }

    private static async Task MarkSentAsync(DbConnection connection, List<long> numbers, Instant now)
    {
        if (numbers.Count == 0)
        {
            return;
        }

        var sql = $"update outbox set sent = @now where number in {Sql.FormatList(numbers)}";
        await connection.ExecuteAsync(sql, new { now = now.ToUnixTimeMilliseconds() }, CancellationToken.None);
    }

    private sealed record MessageRow(long Number, long Time, string CaseName, string Type, string Id, string Body)
    {
        public OutgoingMessage ToMessage() =>
            new(Number, Instant.FromUnixTimeMilliseconds(Time), CaseName, Type, Id, Body);
    }
}
