using System.Diagnostics;

namespace HydroDaemon.Tests.Rigs;

/// <summary>Waits for a condition by polling it, and fails with a description if it never holds.</summary>
internal static class Wait
{
    // Only a failing test waits this long, so it can allow for a machine under heavy load.
    private static readonly TimeSpan Timeout = TimeSpan.FromMinutes(3);
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(25);

    /// <summary>Returns the first result of a probe that is not null.</summary>
    /// <param name="what">Says what was waited for, should it never come.</param>
    public static async Task<T> ForAsync<T>(Func<Task<T?>> probe, Func<string> what)
        where T : class
    {
        T? result = null;
        await UntilAsync(HasResultAsync, what);
        return result!;

        async Task<bool> HasResultAsync()
        {
            result = await probe();
            return result is not null;
        }
    }

    public static Task UntilAsync(Func<bool> holds, Func<string> what) =>
        UntilAsync(() => Task.FromResult(holds()), what);

    public static async Task UntilAsync(Func<Task<bool>> holds, Func<string> what)
    {
        var stopwatch = Stopwatch.StartNew();
        while (stopwatch.Elapsed < Timeout)
        {
            if (await holds())
            {
                return;
            }

            await Task.Delay(PollInterval);
        }

        throw new TimeoutException($"Waited in vain for {what()}");
    }
}
