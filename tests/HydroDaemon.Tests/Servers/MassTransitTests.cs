using System.Collections.Concurrent;
using System.Diagnostics;
using HydroDaemon.Contracts;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Tests.Rigs;
using MassTransit;
using NodaTime;

namespace HydroDaemon.Tests.Servers;

/// <summary>Connects a stock MassTransit bus to the daemon's bus, set up as docs/messages.md describes.</summary>
[Collection(nameof(PrivateServers))]
[Needs(Prerequisite.RabbitMq)]
public class MassTransitTests(PrivateServers servers)
{
    private const string PlanFields = """
        "case": "plant", "issuedAt": "2026-03-02T05:00:00Z", "planId": "p", "sequence": 7,
        "validUntil": "2026-03-03T05:00:00Z", "currency": "EUR", "inputs": []
        """;

    private const string TargetsJson = $$$"""
        {"id": "p/targets", {{{PlanFields}}}, "reservoirs": [],
         "cuts": [{"time": "2026-04-01T00:00:00Z", "constant": 1.5, "slopes": {"Upper_Lake": 150000}}]}
        """;

    private const string OffersJson = $$"""{"id": "p/offers", {{PlanFields}}, "offers": []}""";

    private static readonly DateTime IssueTime = new(2026, 3, 2, 5, 0, 0, DateTimeKind.Utc);

    private static readonly MarketPrice Prices = new()
    {
        Id = "spot/2026-03-02",
        Series = "spot",
        Start = new DateTimeOffset(2026, 3, 2, 0, 0, 0, TimeSpan.FromHours(1)),
        Resolution = "PT1H",
        Unit = "€/MWh",
        Values = [88.1, null, -0.1],
    };

    [Fact]
    public async Task A_typed_publish_arrives_with_its_values_its_gaps_and_the_publishers_trace()
    {
        using var listener = ListenToMassTransit();
        await using var daemonBus = await BusHost.StartAsync(servers);
        var publisher = await StartStockBusAsync(daemonBus, rabbit =>
            rabbit.Message<MarketPrice>(message => message.SetEntityName("hydro.market-price"))
        );

        using var publishing = new Activity("publish prices").Start();
        await publisher.Publish(Prices);
        await publisher.StopAsync();

        var delivery = await daemonBus.WaitForDeliveryAsync("market-price");
        var received = Assert.IsType<MarketPrice>(MessageReader.Read(delivery.Type, delivery.Body));
        Assert.Equal(Prices.Values, received.Values);
        Assert.Equal(Prices, received with { Values = Prices.Values });
        Assert.Equal(publishing.TraceId, delivery.TraceId);
    }

    [Fact]
    public async Task Consumers_read_the_contracts_or_classes_of_their_own_and_a_repeat_has_the_same_message_id()
    {
        var targets = new RecordingConsumer<ReservoirTargets>();
        var offers = new RecordingConsumer<OwnOffers>();
        await using var daemonBus = await BusHost.StartAsync(servers);
        var subscriber = await StartStockBusAsync(daemonBus, rabbit =>
        {
            Subscribe(rabbit, "hydro.reservoir-targets", targets);
            Subscribe(rabbit, "hydro.reserve-offers", offers);
        });

        await PublishAsync(daemonBus, "reservoir-targets", "p/targets", TargetsJson);
        await PublishAsync(daemonBus, "reservoir-targets", "p/targets", TargetsJson);
        await PublishAsync(daemonBus, "reserve-offers", "p/offers", OffersJson);
        await Wait.UntilAsync(() => targets.Received.Count == 2 && offers.Received.Count == 1, () => "three messages");
        await subscriber.StopAsync();

        Assert.All(targets.Received, copy => Assert.Equal(150_000, copy.Message.Cuts[0].Slopes["Upper_Lake"]));
        var targetsId = Assert.Single(targets.Received.Select(copy => copy.MessageId).Distinct());
        var receivedOffers = offers.Received.Single();
        Assert.Equal(new OwnOffers(PlanId: "p", Sequence: 7), receivedOffers.Message);
        Assert.NotEqual(targetsId, receivedOffers.MessageId);
        Assert.Equal(IssueTime, receivedOffers.SentTime);
    }

    // MassTransit creates activities, and passes a trace on, only while somebody listens to its source.
    private static ActivityListener ListenToMassTransit()
    {
        var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "MassTransit",
            Sample = (ref _) => ActivitySamplingResult.AllData,
        };
        ActivitySource.AddActivityListener(listener);
        return listener;
    }

    private static async Task<IBusControl> StartStockBusAsync(
        BusHost daemonBus,
        Action<IRabbitMqBusFactoryConfigurator> configure
    )
    {
        var bus = Bus.Factory.CreateUsingRabbitMq(rabbit =>
        {
            rabbit.Host(new Uri(daemonBus.BrokerUri));
            configure(rabbit);
        });
        await bus.StartAsync();
        return bus;
    }

    private static void Subscribe<TMessage>(
        IRabbitMqBusFactoryConfigurator rabbit,
        string exchange,
        RecordingConsumer<TMessage> consumer
    )
        where TMessage : class => rabbit.ReceiveEndpoint($"scheduler.{exchange}", endpoint =>
        {
            endpoint.UseRawJsonDeserializer();
            endpoint.ConfigureConsumeTopology = false;
            endpoint.Bind(exchange, binding =>
            {
                binding.ExchangeType = "topic";
                binding.RoutingKey = "plant";
            });
            endpoint.Instance(consumer);
        });

    private static Task PublishAsync(BusHost daemonBus, string type, string id, string json)
    {
        var message = new OutgoingMessage(Number: 1, Instant.FromDateTimeUtc(IssueTime), "plant", type, id, json);
        return daemonBus.Bus.PublishAsync(message, TestContext.Current.CancellationToken);
    }

    /// <summary>A class of the subscriber's own, with only the fields that it needs.</summary>
    public sealed record OwnOffers(string PlanId, long Sequence);

    private sealed record ReceivedMessage<TMessage>(TMessage Message, Guid? MessageId, DateTime? SentTime);

    private sealed class RecordingConsumer<TMessage> : IConsumer<TMessage>
        where TMessage : class
    {
        public ConcurrentQueue<ReceivedMessage<TMessage>> Received { get; } = [];

        public Task Consume(ConsumeContext<TMessage> context)
        {
            Received.Enqueue(new ReceivedMessage<TMessage>(context.Message, context.MessageId, context.SentTime));
            return Task.CompletedTask;
        }
    }
}
