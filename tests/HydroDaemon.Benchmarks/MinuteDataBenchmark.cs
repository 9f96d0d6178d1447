using System.Diagnostics;
using HydroDaemon.Service.Storage.Databases;
using HydroDaemon.Tests.Rigs;
using NodaTime;

namespace HydroDaemon.Benchmarks;

/// <summary>Measures the real process on ten years of three feeds, each with one message a minute.</summary>
internal static class MinuteDataBenchmark
{
    private const string CaseName = "valais-reserve";
    private const int Days = 3653;
    private const int PlanCount = 10;

    // Retention would otherwise remove all levels but those of the last 400 days.
    private const string KeepDays = "3700";

    public static async Task RunAsync()
    {
        using var folder = new ScratchFolder();
        var casePath = folder.Write("case.yaml", BenchmarkCases.ReadSharedText(CaseName) + BenchmarkCases.ReplanAtOnce);
        string[] arguments = [casePath, "--data", folder.Path, "--keep-days", KeepDays];

        var end = SystemClock.Instance.GetCurrentInstant();
        var feeds = new MinuteFeeds(CaseName, Lake: "lake", Inflow: "lonza", Wind: "wind-de");
        using (var database = SqliteDatabase.Open(folder.Path, create: true))
        {
            await feeds.FillAsync(database, new Interval(end - Duration.FromDays(Days), end));
        }

        await MeasureFirstStartAsync(arguments);
        await MeasureLaterStartAsync(arguments);
    }

    private static async Task MeasureFirstStartAsync(string[] arguments)
    {
        var watch = Stopwatch.StartNew();
        await using var daemon = new DaemonProcess(arguments);

        // This takes longer than the rig waits for a start.
        using var process = Process.GetProcessById(daemon.Id);
        while (!daemon.Log.Contains("Serving") && !process.HasExited)
        {
            await Task.Delay(TimeSpan.FromSeconds(1));
        }

        Report("First start, which thins", daemon, watch);
    }

    private static async Task MeasureLaterStartAsync(string[] arguments)
    {
        var watch = Stopwatch.StartNew();
        await using var daemon = await DaemonProcess.StartAsync(arguments);
        Report("Later start, until it is ready", daemon, watch);

        for (var sequence = 1; sequence < PlanCount; sequence++)
        {
            await daemon.WaitForTargetsAsync(CaseName, sequence);
            await daemon.PostMessageAsync("replan-request", $$"""{"id":"{{sequence}}","case":"{{CaseName}}"}""");
        }

        await daemon.WaitForTargetsAsync(CaseName, PlanCount);
        Report($"After {PlanCount} plans", daemon, watch);

        string[] routes = ["/", $"/cases/{CaseName}", "/data", $"/api/cases/{CaseName}/why"];
        foreach (var route in routes)
        {
            var answer = await daemon.Http.GetByteArrayAsync(route);
            Report($"{route}, {answer.Length / 1024} kB", daemon, watch);
        }
    }

    private static void Report(string step, DaemonProcess daemon, Stopwatch watch)
    {
        using var process = Process.GetProcessById(daemon.Id);
        Console.WriteLine(
            $"{step}: {watch.Elapsed.TotalSeconds:0.0} s, {process.TotalProcessorTime.TotalSeconds:0.0} s of "
                + $"processor time, peak resident memory {Measure.ToMegabytes(daemon.PeakMemoryBytes)} MB"
        );
    }
}
