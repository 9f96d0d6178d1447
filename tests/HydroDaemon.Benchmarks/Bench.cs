using System.Diagnostics;

namespace HydroDaemon.Benchmarks;

internal static class Bench
{
    public static string Shared(string path) =>
        Environment.GetEnvironmentVariable("HYDRODAEMON_SHARED") is { Length: > 0 } root
            ? Path.Combine(root, path)
            : "";

    /// <summary>A shared case, for a copy in another folder.</summary>
    public static string CaseText(string name) =>
        File.ReadAllText(Shared($"cases/{name}.yaml")).Replace("../data", Path.GetFullPath(Shared("data")));

    /// <summary>An example of <c>config/</c> with files for its series.</summary>
    public static string OnGermanHistory(string name) =>
        File.ReadAllText(Path.Combine(AppContext.BaseDirectory, $"{name}.yaml"))
            .Replace("kind: price", "file: HISTORY/price_de_hourly.csv, kind: price")
            .Replace("kind: wind", "file: HISTORY/wind_solar_load_de_hourly.csv, column: wind_onshore_mw, kind: wind")
            .Replace("kind: demand", "file: HISTORY/wind_solar_load_de_hourly.csv, column: load_mw, kind: demand")
            .Replace("HISTORY", Path.GetFullPath(Shared("data/history")));

    public static (T Result, double Seconds) Time<T>(Func<T> work)
    {
        var started = Stopwatch.GetTimestamp();
        return (work(), Stopwatch.GetElapsedTime(started).TotalSeconds);
    }

    public static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);
}
