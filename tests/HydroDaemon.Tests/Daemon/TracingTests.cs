using System.Net;
using HydroDaemon.Tests.Rigs;
using HydroDaemon.Tests.Servers;

namespace HydroDaemon.Tests.Daemon;

public class TracingTests
{
    private const string SendersTraceId = "0af7651916cd43dd8448eb211c80319c";

    [Fact]
    public async Task A_price_is_followed_in_its_senders_trace_to_the_published_targets()
    {
        using var folder = new ScratchFolder();
        await using var collector = await OtlpCollector.StartAsync();
        var environment = new Dictionary<string, string>
        {
            ["OTEL_EXPORTER_OTLP_ENDPOINT"] = collector.Url,
            ["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf",
            ["OTEL_BSP_SCHEDULE_DELAY"] = "100",
        };
        var casePath = Synthetic.Write(folder, Cluster.QuickCase);
        await using var daemon = await DaemonProcess.StartAsync([casePath, "--data", folder.Path], environment);
        await daemon.WaitForTargetsAsync("plant", 1);

        daemon.Http.DefaultRequestHeaders.Add("traceparent", $"00-{SendersTraceId}-b7ad6b7169203331-01");
        using var response = await daemon.PostMessageAsync("market-price", CreateDearDays());
        Assert.Equal(HttpStatusCode.Accepted, response.StatusCode);

        var spans = collector.Spans.Where(span => span.TraceId == SendersTraceId);
        await Wait.UntilAsync(() => spans.Any(span => span.Name == "publish"), () => $"a publish span:\n{daemon.Log}");
        var ingest = Assert.Single(spans, span => span.Name == "ingest");
        var plan = Assert.Single(spans, span => span.Name == "plan");
        var publish = spans.First(span => span.Name == "publish");
        Assert.Equal(ingest.Id, plan.ParentId);
        Assert.Equal(plan.Id, publish.ParentId);
    }

    /// <summary>Two days at three times the synthetic price, which is a jump that sets off a plan.</summary>
    private static string CreateDearDays() =>
        $$"""
            {"id":"dear","series":"spot","unit":"EUR/MWh","start":"{{DateTimeOffset.UtcNow:O}}","resolution":"P1D","values":[210,210]}
            """;
}
