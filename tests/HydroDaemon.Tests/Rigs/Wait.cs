using System.Diagnostics;

namespace HydroDaemon.Tests.Rigs;

internal static class Wait
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    /// <param name="what">Says what was waited for, should it never come.</param>
    public static async Task<T> For<T>(Func<Task<T?>> probe, Func<string> what)
        where T : class
    {
        for (var started = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(started) < Patience; await Task.Delay(25))
        {
            if (await probe() is { } found)
            {
                return found;
            }
        }

        throw new TimeoutException($"Waited in vain for {what()}");
    }

    public static Task Until(Func<bool> holds, Func<string> what) =>
        For(() => Task.FromResult(holds() ? "" : null), what);

    public static Task Until(Func<Task<bool>> holds, Func<string> what) =>
        For(async () => await holds() ? "" : null, what);
}
