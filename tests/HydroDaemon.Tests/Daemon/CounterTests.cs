using System.Diagnostics.Metrics;
using HydroDaemon.Files.Tables;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Telemetry;
using Microsoft.Extensions.DependencyInjection;

namespace HydroDaemon.Tests.Daemon;

public class CounterTests
{
    [Fact]
    public void Every_verdict_is_counted_from_zero()
    {
        using var services = new ServiceCollection().AddMetrics().AddSingleton<DaemonMetrics>().BuildServiceProvider();
        var metrics = services.GetRequiredService<DaemonMetrics>();
        var expected = Enum.GetValues<Verdict>().ToDictionary(verdict => DisplayText.GetWireName(verdict), _ => 0L);
        Assert.Equal(expected, ReadMessageCounts(services));

        metrics.CountMessage("refused");

        expected["refused"] = 1;
        Assert.Equal(expected, ReadMessageCounts(services));
    }

    [Fact]
    public void No_counter_is_made_that_would_appear_only_with_its_first_event()
    {
        var sources = Directory.GetFiles(Project.File("src"), "*.cs", SearchOption.AllDirectories);

        var offenders = sources.Where(path => File.ReadAllText(path).Contains(".CreateCounter<")).ToList();

        Assert.True(offenders.Count == 0, $"Use {nameof(ZeroBasedCounter)} in {string.Join(", ", offenders)}.");
    }

    private static Dictionary<string, long> ReadMessageCounts(IServiceProvider services)
    {
        var meters = services.GetRequiredService<IMeterFactory>();
        var counts = new Dictionary<string, long>();
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Meter.Scope == meters && instrument.Name == "hydrodaemon.messages")
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<long>((_, count, tags, _) => counts[$"{tags[0].Value}"] = count);
        listener.Start();
        listener.RecordObservableInstruments();
        return counts;
    }
}
