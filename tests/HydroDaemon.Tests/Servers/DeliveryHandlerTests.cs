using HydroDaemon.Service.Messaging;
using Microsoft.Extensions.Logging;
using Npgsql;

namespace HydroDaemon.Tests.Servers;

public class DeliveryHandlerTests
{
    private readonly FailingSink sink = new();
    private readonly RecordingLogger<DeliveryHandler> logger = new();
    private readonly DeliveryHandler handler;

    public DeliveryHandlerTests() => handler = new DeliveryHandler(sink, logger);

    [Fact]
    public async Task Deliveries_wait_for_the_database_and_the_outage_is_logged_once()
    {
        sink.Failure = new NpgsqlException("Connection refused");
        var deliveries = Enumerable.Range(0, 100).Select(_ => DeliverAsync(CancellationToken.None)).ToList();
        Assert.DoesNotContain(deliveries, delivery => delivery.IsCompleted);

        sink.Failure = null;
        await Task.WhenAll(deliveries);

        Assert.Equal(100, sink.StoredCount);
        LogEntry[] expected =
        [
            new(LogLevel.Warning, "Messages from the broker wait for the database: Connection refused", null),
            new(LogLevel.Information, "The messages that waited for the database are stored", null),
        ];
        Assert.Equal(expected, logger.Entries);
    }

    [Fact]
    public async Task A_delivery_that_is_cancelled_while_it_waits_is_not_reported_as_stored()
    {
        using var stopping = new CancellationTokenSource();
        sink.Failure = new NpgsqlException("Connection refused");
        var delivery = DeliverAsync(stopping.Token);

        await stopping.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => delivery);
        Assert.Equal(LogLevel.Warning, Assert.Single(logger.Entries).Level);
    }

    [Fact]
    public async Task An_unexpected_exception_is_logged_and_leaves_the_delivery_unacknowledged()
    {
        sink.Failure = new InvalidOperationException("A defect");

        await Assert.ThrowsAsync<InvalidOperationException>(() => DeliverAsync(CancellationToken.None));

        var entry = Assert.Single(logger.Entries);
        Assert.Equal(LogLevel.Error, entry.Level);
        Assert.Same(sink.Failure, entry.Exception);
    }

    private Task DeliverAsync(CancellationToken cancellation) => handler.HandleAsync("inflow", [], cancellation);

    private sealed class FailingSink : IMessageSink
    {
        private int storedCount;

        public Exception? Failure { get; set; }

        public int StoredCount => storedCount;

        public Task StoreAsync(string type, byte[] body, CancellationToken cancellation)
        {
            var failure = Failure;
            if (failure is not null)
            {
                return Task.FromException(failure);
            }

            Interlocked.Increment(ref storedCount);
            return Task.CompletedTask;
        }
    }
}
