using System.Diagnostics;

namespace HydroDaemon.Benchmarks;

internal static class Bench
{
    public static string Shared(string path) =>
        Environment.GetEnvironmentVariable("HYDRODAEMON_SHARED") is { Length: > 0 } root ? Path.Combine(root, path) : "";

    /// <summary>A shared case, for a copy in another folder.</summary>
    public static string CaseText(string name) => File.ReadAllText(Shared($"cases/{name}.yaml")).Replace("../data", Path.GetFullPath(Shared("data")));

    public static (T Result, double Seconds) Time<T>(Func<T> work)
    {
        var started = Stopwatch.GetTimestamp();
        return (work(), Stopwatch.GetElapsedTime(started).TotalSeconds);
    }

    public static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);
}
