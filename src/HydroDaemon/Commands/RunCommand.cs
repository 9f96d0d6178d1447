using System.CommandLine;
using HydroDaemon.Commands.Options;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Service.Hosting;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Storage;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Hosting;
using NodaTime;
using Serilog.Events;

namespace HydroDaemon.Commands;

/// <summary>The daemon on the real clock.</summary>
internal static class RunCommand
{
    private static readonly Argument<string[]> Cases = new("CASE")
    {
        Description = "The live cases to serve.",
        Arity = ArgumentArity.OneOrMore,
    };

    public static Command Create(Terminal terminal)
    {
        var command = new Command("run", "Runs the daemon. Example: run plant.yaml --data /var/lib/hydrodaemon")
        {
            Cases,
            Settings.FileOption,
        };
        Array.ForEach(Settings.Options, command.Add);
        command.SetAction((parsed, cancellation) => Run(parsed, terminal, cancellation));
        return command;
    }

    private static async Task Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        var settings = new Settings(parsed);
        var builder = WebHost.CreateBuilder(settings);
        var broker = settings[Settings.RabbitMq] is { } uri ? new BrokerAddress(uri) : null;
        terminal.HideSecrets([
            broker?.Password,
            .. $"{settings[Settings.ReadToken]},{settings[Settings.WriteToken]}".Split(
                [',', '\n'],
                StringSplitOptions.TrimEntries
            ),
        ]);
        var retention = new RetentionPolicy(
            settings.Days(Settings.KeepDays) ?? RetentionPolicy.Default.Keep,
            settings.Days(Settings.KeepBidDays) ?? RetentionPolicy.Default.KeepBids
        );
        await using var log = Log(settings, terminal);
        var cases = CaseFile.LoadAll(parsed.GetRequiredValue(Cases));
        using var database = settings.OpenDatabase(terminal, create: true);
        await using var claim = (database as SqliteDatabase)?.LockForDaemon();
        using var station = new Station(
            database,
            SystemClock.Instance,
            new SolveOptions(Threads: settings.Count(Settings.Threads)),
            log
        );

        // Instances that share a database may each bring their own cases.
        station.Installer.Install(cases, retire: _ => !database.IsShared);
        var watcher = new CaseFileWatcher(station, cases);
        cases.Clear();

        await using var app = WebHost.Build(builder, station, services =>
        {
            MessageBus.AddTo(services, station.Intake.Take, broker);
            CaseTimers.AddTo(
                services,
                settings.Count(Settings.Workers) ?? 2 + (2 * Environment.ProcessorCount),
                database as PostgresDatabase
            );
            Chores.AddTo(services, station, watcher, retention, settings[Settings.Watch]);
        });
        await WebHost.Start(app, cancellation);
        log.Information(
            "Serving {Cases} on {Urls}",
            string.Join(", ", station.Follower.Catalogue.Cases.Select(one => one.Name)),
            string.Join(", ", app.Urls)
        );
        await app.WaitForShutdownAsync(cancellation);
        log.Information("Stopped");
    }

    private static Serilog.Core.Logger Log(Settings settings, Terminal terminal) =>
        settings[Settings.Log] switch
        {
            null or "text" => terminal.CreateLogger(LogEventLevel.Information),
            "json" => terminal.CreateLogger(
                LogEventLevel.Information,
                new Serilog.Formatting.Compact.RenderedCompactJsonFormatter()
            ),
            var other => throw new InputException($"--log must be text or json, but is '{other}'."),
        };
}
