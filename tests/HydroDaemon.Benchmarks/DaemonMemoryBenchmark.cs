using System.Net.Http.Json;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Benchmarks;

/// <summary>The peak memory of the real process over 30 plans.</summary>
internal static class DaemonMemoryBenchmark
{
    public static async Task Run()
    {
        using var folder = new ScratchFolder();
        var text = Bench.CaseText("valais-reserve");
        await using var daemon = await DaemonProcess.Start([
            folder.Write("case.yaml", text + "replan: {settle: PT0S}\n"),
            "--data",
            folder.Path,
        ]);
        for (var plans = 1; plans < 30; plans++)
        {
            await daemon.Targets("valais-reserve", plans);
            await daemon.Http.PostAsJsonAsync(
                "/api/messages/replan-request",
                new { id = $"{plans}", @case = "valais-reserve" }
            );
        }

        Console.WriteLine($"valais-reserve: peak resident memory {daemon.PeakMemory >> 20} MB");
    }
}
