using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace HydroDaemon.Tests;

internal sealed record LogEntry(LogLevel Level, string Text, Exception? Exception);

/// <summary>Keeps all that is logged, for a test to look at.</summary>
internal sealed class RecordingLogger<TCategory> : ILogger<TCategory>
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
    ) => Entries.Enqueue(new LogEntry(logLevel, formatter(state, exception), exception));
}
