using System.Threading.Channels;
using Microsoft.Extensions.Hosting;
using Serilog;

namespace HydroDaemon.Service.Hosting;

/// <summary>Does a chore when it is signalled, and at intervals besides. A chore that fails is logged once, and tried again.</summary>
internal sealed class Chore(string name, TimeSpan interval, Action<CancellationToken> work, ILogger log)
    : BackgroundService
{
    private static readonly TimeSpan Breather = TimeSpan.FromMilliseconds(100);

    private readonly Channel<bool> signals = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite }
    );

    public void Signal() => signals.Writer.TryWrite(true);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        try
        {
            await Repeat(stoppingToken);
        }
        catch (OperationCanceledException) when (stoppingToken.IsCancellationRequested)
        {
            // After a failed start, the host would report this as a crash.
        }
    }

    private async Task Repeat(CancellationToken stoppingToken)
    {
        await using var timer = new Timer(_ => Signal(), null, TimeSpan.Zero, interval);
        var failing = false;
        await foreach (var _ in signals.Reader.ReadAllAsync(stoppingToken))
        {
            try
            {
                // On a thread of its own, since the chore may block and the pool may be busy solving.
                await Task
                    .Factory.StartNew(
                        () => work(stoppingToken),
                        stoppingToken,
                        TaskCreationOptions.LongRunning,
                        TaskScheduler.Default
                    )
                    .WaitAsync(stoppingToken);
                if (failing)
                {
                    log.Information("{Chore} works again", name);
                }

                failing = false;
            }
            catch (Exception error)
            {
                if (!failing && !stoppingToken.IsCancellationRequested)
                {
                    log.Warning("{Chore} failed, and is tried again until it works: {Cause}", name, error.Message);
                }

                failing = true;
            }

            await Task.Delay(Breather, stoppingToken);
        }
    }
}
