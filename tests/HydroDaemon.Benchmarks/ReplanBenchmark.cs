using HydroDaemon.Files.Formats;
using HydroDaemon.Tests.Rigs;
using MathNet.Numerics.Statistics;
using NodaTime;

namespace HydroDaemon.Benchmarks;

/// <summary>
/// Times a whole re-plan in the daemon: from the request, through fitting, scenarios, solving and simulation, to the
/// published messages.
/// </summary>
internal static class ReplanBenchmark
{
    private const int WarmUpPlans = 10;
    private const int TimedPlans = 30;
    private const double Filling = 0.9;

    private static readonly Instant Start = Instant.FromUtc(2019, 9, 10, 12, 0);

    public static async Task RunAsync()
    {
        await MeasureCaseAsync("valais-reserve");
        await MeasureCaseAsync("valais");
        await MeasureCaseAsync("pumped-daily");
        await MeasureCaseAsync("pumped-weekly");
    }

    private static async Task MeasureCaseAsync(string name)
    {
        var file = BenchmarkCases.LoadShared($"cases/{name}.yaml");
        await using var daemon = await InProcessDaemon.StartAsync(file, Start);
        var lake = file.Case.Portfolio.Reservoirs[0];
        var content = Filling * lake.MaxLevel.MaxValue;
        var level = $$"""
            {"id":"l","case":"{{name}}","reservoir":"{{lake.Name}}","time":"{{Start}}","unit":"{{lake.Unit.Name}}","value":{{content}}}
            """;
        await daemon.SendAsync(new RecordedMessage(Start, "reservoir-level", level));

        var allocatedBefore = GC.GetTotalAllocatedBytes();
        var seconds = new List<double>();
        for (var plan = 0; plan < WarmUpPlans + TimedPlans; plan++)
        {
            seconds.Add(await Measure.SecondsAsync(() => ReplanAsync(daemon, name, plan)));
        }

        var bytesPerPlan = (GC.GetTotalAllocatedBytes() - allocatedBefore) / seconds.Count;
        Console.WriteLine(
            $"{name}: median {seconds.Skip(WarmUpPlans).Median():0.000} s over {TimedPlans} plans, "
                + $"first {seconds[0]:0.00} s, {Measure.ToMegabytes(bytesPerPlan)} MB allocated by each"
        );
    }

    private static async Task ReplanAsync(InProcessDaemon daemon, string caseName, int number)
    {
        var request = $$"""{"id":"{{number}}","case":"{{caseName}}"}""";
        await daemon.SendAsync(new RecordedMessage(Start + Duration.FromMinutes(number), "replan-request", request));
        await daemon.SettleAsync();
    }
}
