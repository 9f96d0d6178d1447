using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Benchmarks;

/// <summary>Measures the peak memory of the real process over many plans.</summary>
internal static class DaemonMemoryBenchmark
{
    private const string CaseName = "valais-reserve";
    private const int PlanCount = 30;

    public static async Task RunAsync()
    {
        using var folder = new ScratchFolder();
        var casePath = folder.Write("case.yaml", BenchmarkCases.ReadSharedText(CaseName) + BenchmarkCases.ReplanAtOnce);
        await using var daemon = await DaemonProcess.StartAsync([casePath, "--data", folder.Path]);

        for (var sequence = 1; sequence < PlanCount; sequence++)
        {
            await daemon.WaitForTargetsAsync(CaseName, sequence);
            await daemon.PostMessageAsync("replan-request", $$"""{"id":"{{sequence}}","case":"{{CaseName}}"}""");
        }

        Console.WriteLine($"{CaseName}: peak resident memory {Measure.ToMegabytes(daemon.PeakMemoryBytes)} MB");
    }
}
