using System.CommandLine;
using System.Runtime.InteropServices;
using HydroDaemon.Commands.Composition;
using HydroDaemon.Commands.Options;
using HydroDaemon.Files.Imports;
using HydroDaemon.Service.Hosting;
using HydroDaemon.Service.Hosting.Outages;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Replanning;
using HydroDaemon.Service.Storage.Databases;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace HydroDaemon.Commands;

/// <summary>Runs the daemon on the real clock, until it is told to stop.</summary>
internal static partial class RunCommand
{
    // This is SIGXFSZ, which by default ends the process without a word when a file reaches its size limit.
    private const PosixSignal FileSizeExceeded = (PosixSignal)25;

    // A daemon that ends because of its database must not wait long for that database.
    private static readonly TimeSpan RestartTimeout = TimeSpan.FromSeconds(10);

    private static readonly Argument<string[]> CasePaths = new("CASE")
    {
        Description = "The live cases to serve.",
        Arity = ArgumentArity.OneOrMore,
    };

    public static Command Create(Terminal terminal)
    {
        var command = new Command("run", "Runs the daemon. Example: run plant.yaml --data /var/lib/hydrodaemon")
        {
            CasePaths,
        };
        command.AddOptions([Settings.FileOption, .. Settings.Options]);
        command.SetAction((parsed, cancellation) => RunAsync(parsed, terminal, cancellation));
        return command;
    }

    private static async Task RunAsync(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        using var fileSizeSignal = IgnoreFileSizeSignal();
        var app = DaemonHost.Build(SettingsConfiguration.Build(parsed), terminal);
        var restartReason = app.Services.GetRequiredService<RestartRequest>().Reason;
        var lifetime = app.Lifetime;

        var serving = ServeAsync(app, parsed.GetRequiredValue(CasePaths), cancellation);
        if (await Task.WhenAny(serving, restartReason) == serving)
        {
            await serving;
            return;
        }

        lifetime.StopApplication();
        await Task.WhenAny(serving, Task.Delay(RestartTimeout, CancellationToken.None));
        throw new IOException(await restartReason);
    }

    private static PosixSignalRegistration? IgnoreFileSizeSignal() =>
        OperatingSystem.IsWindows()
            ? null
            : PosixSignalRegistration.Create(FileSizeExceeded, signal => signal.Cancel = true);

    /// <summary>Runs the host until it stops, and disposes of it.</summary>
    private static async Task ServeAsync(WebApplication host, string[] casePaths, CancellationToken cancellation)
    {
        await using var app = host;
        await InstallCasesAsync(app.Services, casePaths, cancellation);
        await PrepareFirstPlanAsync(app.Services, cancellation);
        await app.StartListeningAsync(cancellation);

        var cases = app.Services.GetRequiredService<JournalProjector>().Catalogue.Cases;
        var caseNames = string.Join(", ", cases.Select(planningCase => planningCase.Name));
        var urls = string.Join(", ", app.Urls);
        LogServing(app.Logger, caseNames, urls);
        await app.WaitForShutdownAsync(cancellation);
        LogStopped(app.Logger);
    }

    private static async Task InstallCasesAsync(
        IServiceProvider services,
        string[] paths,
        CancellationToken cancellation
    )
    {
        // The files are read first, so that a case with an error leaves no database behind.
        var files = CaseFile.LoadAll(paths);
        var database = services.GetRequiredService<Database>();
        services.GetRequiredService<DaemonLock>().Acquire();
        await services.GetRequiredService<ThinningWorker>().PrepareStartAsync(cancellation);

        // Instances that share a database may each bring their own cases.
        var watcher = services.GetRequiredService<CaseFileWatcher>();
        await watcher.InstallAsync(files, retireOthers: !database.IsShared, cancellation);
    }

    // No plan may be numbered, and no probe answered, before the daemon knows how it finds its database.
    private static async Task PrepareFirstPlanAsync(IServiceProvider services, CancellationToken cancellation)
    {
        await services.GetRequiredService<DatabaseWatchdog>().RunOnceAsync(cancellation);
        await services.GetRequiredService<ClockWatchdog>().RunOnceAsync(cancellation);
        await services.GetRequiredService<SequenceNumbers>().ResumeAsync(cancellation);
    }

    [LoggerMessage(LogLevel.Information, "Serving {Cases} on {Urls}")]
    private static partial void LogServing(ILogger logger, string cases, string urls);

    [LoggerMessage(LogLevel.Information, "Stopped")]
    private static partial void LogStopped(ILogger logger);
}
