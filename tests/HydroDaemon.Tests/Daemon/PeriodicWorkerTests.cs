using HydroDaemon.Service.Hosting;
using HydroDaemon.Service.Projection;
using HydroDaemon.Tests.Rigs;
using Microsoft.Extensions.Logging;

namespace HydroDaemon.Tests.Daemon;

public class PeriodicWorkerTests
{
    [Fact]
    public async Task An_outage_is_logged_once_in_words_and_a_fault_of_the_program_with_its_stack()
    {
        var fault = new InvalidCastException("a fault");
        var log = new RecordingLogger<FailingWorker>();
        using var worker = new FailingWorker(
            log,
            [new IOException("no disk"), new IOException("no disk"), fault, fault]
        );

        await worker.StartAsync(TestContext.Current.CancellationToken);
        await Wait.UntilAsync(() => log.Entries.Count == 3, () => "the recovery");
        await worker.StopAsync(TestContext.Current.CancellationToken);

        LogEntry[] expected =
        [
            new(LogLevel.Warning, "Testing failed, and is tried again until it works: no disk", Exception: null),
            new(LogLevel.Warning, "Testing failed, and is tried again until it works: a fault", fault),
            new(LogLevel.Information, "Testing works again", Exception: null),
        ];
        Assert.Equal(expected, log.Entries);
    }

    /// <summary>Throws one of the exceptions in each round, and then works.</summary>
    private sealed class FailingWorker(ILogger logger, Exception[] exceptions)
        : PeriodicWorker("Testing", TimeSpan.FromMilliseconds(100), logger)
    {
        private readonly Queue<Exception> remaining = new(exceptions);

        public override Task RunOnceAsync(CancellationToken cancellation) =>
            remaining.TryDequeue(out var exception) ? Task.FromException(exception) : Task.CompletedTask;
    }
}
