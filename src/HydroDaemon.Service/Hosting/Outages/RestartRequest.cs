namespace HydroDaemon.Service.Hosting.Outages;

/// <summary>Lets a worker end the daemon with an error, so that its supervisor starts it again.</summary>
internal sealed class RestartRequest
{
    private readonly TaskCompletionSource<string> reason = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Completes with the first reason that is given.</summary>
    public Task<string> Reason => reason.Task;

    public void Raise(string cause) => reason.TrySetResult(cause);
}
