namespace HydroDaemon.Service;

internal static class DedicatedThread
{
    /// <summary>Runs long work on a thread of its own, since the pool's threads are needed for messages and requests.</summary>
    public static Task<T> RunAsync<T>(Func<T> work, CancellationToken cancellation) =>
        Task.Factory.StartNew(work, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
