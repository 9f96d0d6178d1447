using System.CommandLine;
using HydroDaemon.Daemon;
using HydroDaemon.Formats;
using HydroDaemon.Messaging;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Scheduling;
using HydroDaemon.Web;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using NodaTime;
using Serilog;
using Serilog.Events;

namespace HydroDaemon.Commands;

/// <summary>The daemon on the real clock.</summary>
internal static class RunCommand
{
    private static readonly Argument<string[]> Cases = new("CASE") { Description = "The live cases to serve.", Arity = ArgumentArity.OneOrMore };

    public static Command Create(Terminal terminal)
    {
        var command = new Command("run", "Runs the daemon. Example: run plant.yaml --data /var/lib/hydrodaemon")
        {
            Cases, Settings.Data, Settings.Urls, Settings.Threads, Settings.FileOption,
        };
        command.SetAction((parsed, cancellation) => Run(parsed, terminal, cancellation));
        return command;
    }

    private static async Task Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        var settings = new Settings(parsed);
        var urls = Listening.Addresses(settings[Settings.Urls] ?? "http://127.0.0.1:5080");
        var cases = CaseFile.LoadAll(parsed.GetRequiredValue(Cases));
        await using var log = terminal.Log(LogEventLevel.Information);
        using var database = settings.OpenDatabase(create: true);
        await using var claim = database.IsShared ? null : Claim(settings.DataFolder);
        using var station = new Station(database, SystemClock.Instance, new SolveOptions(Threads: settings.Count(Settings.Threads)), log);
        station.Installer.Install(cases, retireOthers: !database.IsShared);

        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrel().UseUrls(urls);
        builder.Services.AddRoutingCore().AddSerilog(log).AddSingleton(station);
        Bus.AddTo(builder.Services);
        CaseTimers.AddTo(builder.Services, 2 + (2 * Environment.ProcessorCount));
        AddPumps(builder.Services, station);
        await using var app = builder.Build();
        new Api(station).Map(app);
        await app.StartAsync(cancellation);
        log.Information("Serving {Cases} on {Urls}", string.Join(", ", cases.Select(file => file.Case.Name)), string.Join(", ", app.Urls));
        cases.Clear();
        await app.WaitForShutdownAsync(cancellation);
    }

    private static FileStream Claim(string folder)
    {
        try
        {
            return new FileStream(Path.Combine(folder, "daemon.lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException)
        {
            throw new InputException($"{folder}: another daemon is using this data. Stop it, or name another folder with --data.");
        }
    }

    private static void AddPumps(IServiceCollection services, Station station)
    {
        var second = TimeSpan.FromSeconds(1);
        services.AddSingleton<IHostedService>(provider =>
        {
            var pump = new Pump("Following the journal", second, provider.GetRequiredService<CaseTimers>().WakeForNews, station.Log);
            station.Intake.Stored += pump.Signal;
            return pump;
        });
        services.AddSingleton<IHostedService>(provider =>
        {
            var bus = provider.GetRequiredService<Bus>();
            var pump = new Pump("Publishing", second, Publish, station.Log);
            station.Keeper.Published += pump.Signal;
            return pump;

            Task Publish(CancellationToken cancellation)
            {
                station.Outbox.Drain(message => bus.Publish(message, cancellation).GetAwaiter().GetResult(), station.Clock.GetCurrentInstant());
                return Task.CompletedTask;
            }
        });
    }
}
