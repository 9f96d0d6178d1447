using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace HydroDaemon.Service.Hosting;

/// <summary>
/// A background task that is done again and again. A failure is logged once, and the task is tried again in its next
/// round. Every such task is safe to do twice, and in several instances at once.
/// </summary>
/// <param name="name">What the task does, as the start of a sentence in the log.</param>
/// <param name="interval">The longest pause between two rounds.</param>
/// <param name="signal">Ends a pause early.</param>
internal abstract partial class PeriodicWorker(
    string name,
    TimeSpan interval,
    ILogger logger,
    WakeSignal? signal = null
) : BackgroundService
{
    // Under a stream of signals, this lets one round deal with many of them.
    private static readonly TimeSpan MinPause = TimeSpan.FromMilliseconds(100);

    private readonly WakeSignal wakeSignal = signal ?? new WakeSignal();
    private readonly HashSet<Type> loggedFailures = [];

    public abstract Task RunOnceAsync(CancellationToken cancellation);

    protected sealed override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        try
        {
            while (true)
            {
                await RunAndLogFailureAsync(stoppingToken);
                await Task.Delay(MinPause, stoppingToken);
                await wakeSignal.WaitAsync(interval - MinPause, stoppingToken);
            }
        }
        catch (Exception) when (stoppingToken.IsCancellationRequested)
        {
            // Stopping is no failure. After a failed start, the host would report even a cancellation as a crash.
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Chore} failed, and is tried again until it works: {Cause}")]
    private static partial void LogFailure(ILogger logger, Exception? exception, string chore, string cause);

    [LoggerMessage(LogLevel.Information, "{Chore} works again")]
    private static partial void LogRecovery(ILogger logger, string chore);

    private async Task RunAndLogFailureAsync(CancellationToken stoppingToken)
    {
        try
        {
            // SQLite works on the calling thread, which should not be one of the pool's. A round that is slow to notice
            // the token is left behind, which every task can bear.
            var round = DedicatedThread.RunAsync(() => RunOnceAsync(stoppingToken), stoppingToken).Unwrap();
            await round.WaitAsync(stoppingToken);
            if (loggedFailures.Count > 0)
            {
                LogRecovery(logger, name);
                loggedFailures.Clear();
            }
        }
        catch (Exception exception) when (!stoppingToken.IsCancellationRequested)
        {
            var unexpected = InfrastructureFailures.FilterUnexpected(exception);
            var isFirst = loggedFailures.Count == 0;
            var isNewKind = loggedFailures.Add(exception.GetType());
            if (isFirst || (isNewKind && unexpected is not null))
            {
                LogFailure(logger, unexpected, name, exception.Message);
            }
        }
    }
}
