namespace HydroDaemon.Service;

/// <summary>Lets one worker sleep until there is work. A signal that comes while it works ends its next wait.</summary>
internal class WakeSignal
{
    private volatile TaskCompletionSource raised = CreateSource();

    public void Raise() => raised.TrySetResult();

    /// <summary>Returns when the signal is raised, or after the timeout at the latest.</summary>
    public async Task WaitAsync(TimeSpan timeout, CancellationToken cancellation)
    {
        await raised.Task.WaitAsync(timeout, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancellation.ThrowIfCancellationRequested();

        // A signal that comes just before this line is not lost, since the worker is about to work anyway.
        raised = CreateSource();
    }

    private static TaskCompletionSource CreateSource() => new(TaskCreationOptions.RunContinuationsAsynchronously);
}
