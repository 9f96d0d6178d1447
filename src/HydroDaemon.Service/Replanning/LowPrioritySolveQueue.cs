using HydroDaemon.Planning.Solvers;
using Microsoft.Extensions.Options;

namespace HydroDaemon.Service.Replanning;

/// <summary>
/// Runs the solves behind people's questions, one at a time. When a real plan starts, the
/// running solve is dropped, and is begun again once no plan is being made.
/// </summary>
internal sealed class LowPrioritySolveQueue(IOptions<PlanningOptions> planningOptions) : IDisposable
{
    private readonly SemaphoreSlim turn = new(initialCount: 1);
    private readonly Lock stateLock = new();
    private TaskCompletionSource resumed = new();
    private CancellationTokenSource? runningAttempt;
    private int pauseCount;

    /// <summary>Keeps the queue from solving until the result is disposed of. Several plans may pause it at once.</summary>
    public IDisposable Pause()
    {
        lock (stateLock)
        {
            if (pauseCount == 0)
            {
                resumed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            }

            pauseCount++;
            runningAttempt?.Cancel();
        }

        return new PauseScope(this);
    }

    /// <param name="solve">It may be called several times, and must stop when its options are cancelled.</param>
    public async Task<T> RunAsync<T>(Func<SolveOptions, T> solve, CancellationToken cancellation)
    {
        await turn.WaitAsync(cancellation);
        try
        {
            while (true)
            {
                try
                {
                    return await AttemptAsync(solve, cancellation);
                }
                catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
                {
                    // A real plan has come first, so the next attempt waits for it.
                }
            }
        }
        finally
        {
            turn.Release();
        }
    }

    public void Dispose() => turn.Dispose();

    private async Task<T> AttemptAsync<T>(Func<SolveOptions, T> solve, CancellationToken cancellation)
    {
        using var attempt = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Task mayStart;
        lock (stateLock)
        {
            runningAttempt = attempt;
            mayStart = pauseCount == 0 ? Task.CompletedTask : resumed.Task;
        }

        try
        {
            await mayStart.WaitAsync(cancellation);
            var options = new SolveOptions(Threads: planningOptions.Value.QuestionThreads)
            {
                TrainsTables = true,
                Cancellation = attempt.Token,
            };
            return await DedicatedThread.RunAsync(() => solve(options), attempt.Token);
        }
        finally
        {
            lock (stateLock)
            {
                runningAttempt = null;
            }
        }
    }

    private void Resume()
    {
        lock (stateLock)
        {
            pauseCount--;
            if (pauseCount == 0)
            {
                resumed.SetResult();
            }
        }
    }

    private sealed class PauseScope(LowPrioritySolveQueue queue) : IDisposable
    {
        public void Dispose() => queue.Resume();
    }
}
