using HydroDaemon.Contracts;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Storage.Databases;
using HydroDaemon.Tests.Servers;
using NodaTime;

namespace HydroDaemon.Tests.Storage;

[Collection(nameof(PrivateServers))]
public class OutboxTests(PrivateServers servers)
{
    private static readonly Instant Now = Synthetic.At("2025-06-02");

    private readonly List<string> sentIds = [];

    [Theory]
    [MemberData(nameof(DatabaseKinds.Both), MemberType = typeof(DatabaseKinds))]
    public async Task Messages_of_several_batches_are_sent_once_and_in_order(string kind)
    {
        using var database = await servers.CreateDatabaseAsync(kind);
        var ids = Enumerable.Range(0, 120).Select(number => $"alert-{number}").ToList();
        var outbox = await FillOutboxAsync(database, ids);

        await outbox.DrainAsync(SendAsync, Now, CancellationToken.None);
        await outbox.DrainAsync(SendAsync, Now, CancellationToken.None);

        Assert.Equal(ids, sentIds);
    }

    [Theory]
    [MemberData(nameof(DatabaseKinds.Both), MemberType = typeof(DatabaseKinds))]
    public async Task A_failed_send_is_repeated(string kind)
    {
        using var database = await servers.CreateDatabaseAsync(kind);
        var outbox = await FillOutboxAsync(database, ["only"]);

        await Assert.ThrowsAsync<IOException>(() =>
            outbox.DrainAsync((_, _) => throw new IOException(), Now, CancellationToken.None)
        );
        await outbox.DrainAsync(SendAsync, Now, CancellationToken.None);
        await outbox.DrainAsync(SendAsync, Now, CancellationToken.None);

        Assert.Equal(["only"], sentIds);
    }

    [Theory]
    [MemberData(nameof(DatabaseKinds.Both), MemberType = typeof(DatabaseKinds))]
    public async Task A_cancelled_drain_does_not_repeat_what_it_has_sent(string kind)
    {
        using var database = await servers.CreateDatabaseAsync(kind);
        var outbox = await FillOutboxAsync(database, ["first", "second"]);
        using var stop = new CancellationTokenSource();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            outbox.DrainAsync(SendAndCancelAsync, Now, stop.Token)
        );
        Assert.Equal(["first"], sentIds);

        await outbox.DrainAsync(SendAsync, Now, CancellationToken.None);
        Assert.Equal(["first", "second"], sentIds);

        async Task SendAndCancelAsync(OutgoingMessage message, CancellationToken cancellation)
        {
            await SendAsync(message, cancellation);
            await stop.CancelAsync();
        }
    }

    private static async Task<Outbox> FillOutboxAsync(Database database, List<string> ids)
    {
        await using var connection = await database.ConnectAsync(CancellationToken.None);
        await Outbox.AddAsync(connection, ids.Select(CreateAlert), CancellationToken.None);
        return new Outbox(database);
    }

    private static Alert CreateAlert(string id) =>
        new()
        {
            Id = id,
            Case = "plant",
            IssuedAt = Now.ToDateTimeOffset(),
            Severity = "warning",
            Code = "stale-input",
            Subject = "river",
            Text = "The inflow is old.",
            Action = "Check the gauge.",
        };

    private Task SendAsync(OutgoingMessage message, CancellationToken cancellation)
    {
        sentIds.Add(message.Id);
        return Task.CompletedTask;
    }
}
