using System.Collections.Concurrent;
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
        var log = new RecordingLogger();
        using var worker = new FailingWorker(
            log,
            [new IOException("no disk"), new IOException("no disk"), fault, fault]
        );

        await worker.StartAsync(TestContext.Current.CancellationToken);
        await Wait.UntilAsync(() => log.Entries.Count == 3, () => "the recovery");
        await worker.StopAsync(TestContext.Current.CancellationToken);

        LogEntry[] expected =
        [
            new("Testing failed, and is tried again until it works: no disk", Exception: null),
            new("Testing failed, and is tried again until it works: a fault", fault),
            new("Testing works again", Exception: null),
        ];
        Assert.Equal(expected, log.Entries);
    }

    private sealed record LogEntry(string Text, Exception? Exception);

    /// <summary>Throws one of the exceptions in each round, and then works.</summary>
    private sealed class FailingWorker(ILogger logger, Exception[] exceptions)
        : PeriodicWorker("Testing", TimeSpan.FromMilliseconds(100), logger)
    {
        private readonly Queue<Exception> remaining = new(exceptions);

        public override Task RunOnceAsync(CancellationToken cancellation) =>
            remaining.TryDequeue(out var exception) ? Task.FromException(exception) : Task.CompletedTask;
    }

    private sealed class RecordingLogger : ILogger
    {
        public ConcurrentQueue<LogEntry> Entries { get; } = [];

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter
        ) => Entries.Enqueue(new LogEntry(formatter(state, exception), exception));
    }
}
