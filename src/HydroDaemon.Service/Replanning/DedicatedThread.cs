namespace HydroDaemon.Service.Replanning;

internal static class DedicatedThread
{
    /// <summary>Runs a solve on a thread of its own, since the pool's threads are needed for messages and requests.</summary>
    public static Task<T> RunAsync<T>(Func<T> solve, CancellationToken cancellation) =>
        Task.Factory.StartNew(solve, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
