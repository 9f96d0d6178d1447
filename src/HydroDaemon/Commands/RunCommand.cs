using System.CommandLine;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using HydroDaemon.Commands.Options;
using HydroDaemon.Daemon;
using HydroDaemon.Formats;
using HydroDaemon.Imports;
using HydroDaemon.Messaging;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Scheduling;
using HydroDaemon.Storage;
using HydroDaemon.Web;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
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
        var access = settings.Access();
        var broker = settings[Settings.RabbitMq] is { } uri ? new Broker(uri) : null;
        terminal.Hide([broker?.Password, .. access.ReadTokens, .. access.WriteTokens]);
        var retention = new Retention(
            settings.Days(Settings.KeepDays) ?? Retention.Usual.Keep,
            settings.Days(Settings.KeepBidDays) ?? Retention.Usual.KeepBids
        );
        using var certificate = Certificate(settings, access);
        await using var log = Log(settings, terminal);
        var cases = CaseFile.LoadAll(parsed.GetRequiredValue(Cases));
        using var database = settings.OpenDatabase(terminal, create: true);
        await using var claim = (database as SqliteDatabase)?.Claim();
        using var station = new Station(
            database,
            SystemClock.Instance,
            new SolveOptions(Threads: settings.Count(Settings.Threads)),
            log
        );

        // Instances that share a database may each bring their own cases.
        station.Installer.Install(cases, retire: _ => !database.IsShared);
        var watcher = new CaseWatcher(station, cases);
        cases.Clear();

        await using var app = WebHost.Build(
            station,
            access,
            certificate,
            services =>
            {
                Bus.AddTo(services, station.Intake.Take, broker);
                CaseTimers.AddTo(
                    services,
                    settings.Count(Settings.Workers) ?? 2 + (2 * Environment.ProcessorCount),
                    database as PostgresDatabase
                );
                Chores.AddTo(services, station, watcher, retention, settings[Settings.Watch]);
            },
            services => services.GetRequiredService<Bus>().IsConnected
        );
        using var metrics = new Metrics(station);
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
            null or "text" => terminal.Log(LogEventLevel.Information),
            "json" => terminal.Log(
                LogEventLevel.Information,
                new Serilog.Formatting.Compact.RenderedCompactJsonFormatter()
            ),
            var other => throw new InputException($"--log must be text or json, but is '{other}'."),
        };

    private static X509Certificate2? Certificate(Settings settings, Access access)
    {
        if (!Array.Exists(access.Urls, url => url.StartsWith("https", StringComparison.OrdinalIgnoreCase)))
        {
            return null;
        }

        var path = settings[Settings.TlsCertificate]
            ?? throw new InputException("an https address needs --tls-certificate, and --tls-key if that is apart.");
        try
        {
            return X509Certificate2.CreateFromPem(
                TextFile.Read(path),
                TextFile.Read(settings[Settings.TlsKey] ?? path)
            );
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new InputException(
                $"{path}: this is not a PEM certificate with its unencrypted key. {error.Message}"
            );
        }
    }
}
