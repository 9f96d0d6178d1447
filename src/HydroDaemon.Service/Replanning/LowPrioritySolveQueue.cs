using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Service.Replanning;

/// <summary>Solves for people's questions, one at a time. When a real plan starts, the work is dropped, and begun again once that is done.</summary>
internal sealed class LowPrioritySolveQueue : IDisposable
{
    private readonly SemaphoreSlim turn = new(1);
    private readonly Lock guard = new();
    private TaskCompletionSource idle = new();
    private CancellationTokenSource? running;
    private int plans;

    public void PlanStarts()
    {
        lock (guard)
        {
            idle = plans++ == 0 ? new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously) : idle;
            running?.Cancel();
        }
    }

    public void PlanEnds()
    {
        lock (guard)
        {
            _ = --plans == 0 && idle.TrySetResult();
        }
    }

    public async Task<T> Run<T>(Func<SolveOptions, T> work, CancellationToken cancellation)
    {
        await turn.WaitAsync(cancellation);
        try
        {
            while (true)
            {
                using var attempt = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
                try
                {
                    await Begin(attempt).WaitAsync(cancellation);
                    var options = new SolveOptions(Threads: Math.Max(1, Environment.ProcessorCount / 2))
                    {
                        Cancellation = attempt.Token,
                    };
                    return await Task.Factory.StartNew(
                        () => work(options),
                        attempt.Token,
                        TaskCreationOptions.LongRunning,
                        TaskScheduler.Default
                    );
                }
                catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
                {
                    // A real plan came first.
                }
                finally
                {
                    _ = Begin(null);
                }
            }
        }
        finally
        {
            turn.Release();
        }
    }

    public void Dispose() => turn.Dispose();

    private Task Begin(CancellationTokenSource? attempt)
    {
        lock (guard)
        {
            running = attempt;
            return plans == 0 ? Task.CompletedTask : idle.Task;
        }
    }
}
