using System.Diagnostics;

namespace HydroDaemon.Benchmarks;

/// <summary>Measures wall-clock time, and converts measurements for printing.</summary>
internal static class Measure
{
    private const long BytesPerMegabyte = 1024 * 1024;

    public static Timed<T> Time<T>(Func<T> work)
    {
        var started = Stopwatch.GetTimestamp();
        var result = work();
        return new Timed<T>(result, Stopwatch.GetElapsedTime(started).TotalSeconds);
    }

    public static async Task<double> SecondsAsync(Func<Task> work)
    {
        var started = Stopwatch.GetTimestamp();
        await work();
        return Stopwatch.GetElapsedTime(started).TotalSeconds;
    }

    /// <summary>Returns the seconds that each of several runs took.</summary>
    public static double[] Repeat<T>(int runs, Func<T> work)
    {
        var seconds = new double[runs];
        for (var run = 0; run < runs; run++)
        {
            seconds[run] = Time(work).Seconds;
        }

        return seconds;
    }

    public static long ToMegabytes(long bytes) => bytes / BytesPerMegabyte;
}
