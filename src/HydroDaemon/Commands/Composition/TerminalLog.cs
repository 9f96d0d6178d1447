using HydroDaemon.Planning;
using Microsoft.Extensions.DependencyInjection;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Formatting;
using Serilog.Formatting.Compact;
using Serilog.Formatting.Display;

namespace HydroDaemon.Commands.Composition;

/// <summary>Sends all logging through Serilog to the terminal's errors, where secrets are hidden.</summary>
internal static class TerminalLog
{
    private const string TextTemplate = "{UtcTimestamp:HH:mm:ss} {Level:u3} {Message:l} {Exception}";

    /// <param name="format">The value of <c>--log</c>.</param>
    public static void AddTerminalLog(
        this IServiceCollection services,
        Terminal terminal,
        LogEventLevel minLevel,
        string? format
    )
    {
        var configuration = new LoggerConfiguration();
        configuration.MinimumLevel.Is(minLevel);
        configuration.MinimumLevel.Override("Microsoft", LogEventLevel.Warning);
        configuration.MinimumLevel.Override("MassTransit", LogEventLevel.Warning);
        configuration.MinimumLevel.Override("Quartz", LogEventLevel.Warning);

        // The host would log a failed start with its stack, before the command reports it in one line.
        configuration.MinimumLevel.Override("Microsoft.Extensions.Hosting", LogEventLevel.Fatal);
        configuration.Filter.ByExcluding(IsResultOfHealthCheck);
        configuration.WriteTo.Sink(new TerminalSink(terminal, CreateFormatter(format)));
        services.AddSerilog(configuration.CreateLogger(), dispose: true);
    }

    // Every probe during an outage would log an error. A check that throws is another event, and is still logged.
    private static bool IsResultOfHealthCheck(LogEvent logEvent) => logEvent.Properties.ContainsKey("HealthStatus");

    private static ITextFormatter CreateFormatter(string? format) =>
        format switch
        {
            null or "text" => new MessageTemplateTextFormatter(TextTemplate),
            "json" => new RenderedCompactJsonFormatter(),
            _ => throw new InputException($"--log must be text or json, but is '{format}'."),
        };

    private sealed class TerminalSink(Terminal terminal, ITextFormatter formatter) : ILogEventSink
    {
        public void Emit(LogEvent logEvent)
        {
            using var writer = new StringWriter();
            formatter.Format(logEvent, writer);
            var text = writer.ToString().TrimEnd();

            // A stack needs its line breaks. In any other event they could only come from a user's text.
            terminal.PrintError(logEvent.Exception is null ? TerminalText.Sanitize(text) : text);
        }
    }
}
