// Publishes hourly prices to HydroDaemon, and prints the targets of each plan that follows.

using System.Globalization;
using HydroDaemon.Contracts;
using MassTransit;
using MassTransitScheduler;

var brokerUrl = Environment.GetEnvironmentVariable("AMQP_URL");
if (brokerUrl is null || args is not [var caseName, var series, var start, _, ..])
{
    Console.Error.WriteLine("AMQP_URL=amqp://USER:PASSWORD@HOST/VHOST MassTransitScheduler CASE SERIES START PRICE...");
    return 2;
}

var prices = new MarketPrice
{
    // The daemon recognises a repeat by this id, and not by MassTransit's MessageId.
    Id = Guid.NewGuid().ToString(),
    Series = series,
    Start = DateTimeOffset.Parse(start, CultureInfo.InvariantCulture),
    Resolution = "PT1H",
    Unit = "EUR/MWh",
    Values = [.. args[3..].Select(price => double.Parse(price, CultureInfo.InvariantCulture))],
};

// In a host, the same lines go into AddMassTransit(x => x.UsingRabbitMq(...)).
var bus = Bus.Factory.CreateUsingRabbitMq(rabbit =>
{
    rabbit.Host(new Uri(brokerUrl));

    // MassTransit would name the exchange after the .NET type, and the daemon would never see the message.
    rabbit.Message<MarketPrice>(message => message.SetEntityName("hydro.market-price"));

    // A durable queue of our own keeps the plans that are published while we are away.
    rabbit.ReceiveEndpoint($"scheduler.{caseName}", endpoint =>
    {
        // The daemon publishes plain JSON, on a topic exchange whose routing key is the name of the case.
        endpoint.UseRawJsonDeserializer();
        endpoint.ConfigureConsumeTopology = false;
        endpoint.Bind("hydro.reservoir-targets", binding =>
        {
            binding.ExchangeType = "topic";
            binding.RoutingKey = caseName;
        });

        endpoint.Consumer(() => new TargetsConsumer(series));
    });
});

await bus.StartAsync();

// Without Mandatory the broker would confirm a message that reaches no queue. With it, Publish throws.
await bus.Publish(prices, publish => publish.Mandatory = true);

Console.Error.WriteLine("The prices are published. Press Enter to stop.");
await Console.In.ReadLineAsync();
await bus.StopAsync();
return 0;
