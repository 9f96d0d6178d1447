using System.CommandLine;
using HydroDaemon.Commands.Composition;
using HydroDaemon.Commands.Options;
using HydroDaemon.Files.Imports;
using HydroDaemon.Service.Hosting;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage.Databases;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace HydroDaemon.Commands;

/// <summary>Runs the daemon on the real clock, until it is told to stop.</summary>
internal static partial class RunCommand
{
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
        await using var app = DaemonHost.Build(SettingsConfiguration.Build(parsed), terminal);
        await InstallCasesAsync(app.Services, parsed.GetRequiredValue(CasePaths), cancellation);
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

    [LoggerMessage(LogLevel.Information, "Serving {Cases} on {Urls}")]
    private static partial void LogServing(ILogger logger, string cases, string urls);

    [LoggerMessage(LogLevel.Information, "Stopped")]
    private static partial void LogStopped(ILogger logger);
}
