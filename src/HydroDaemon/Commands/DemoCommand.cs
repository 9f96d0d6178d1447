using System.CommandLine;
using HydroDaemon.Commands.Options;
using HydroDaemon.Demo;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Service.Hosting;
using HydroDaemon.Service.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using NodaTime;
using Serilog.Events;

namespace HydroDaemon.Commands;

internal static class DemoCommand
{
    private static readonly Option<bool> Serve = new("--serve")
    {
        Description = "Then stay up with the control-room page.",
    };

    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "demo",
            "Runs the daemon through a simulated autumn on synthetic data. Example: demo --serve"
        )
        {
            Serve,
            Settings.Urls,
        };
        command.SetAction(
            (parsed, cancellation) =>
                Task.Run(
                    () =>
                        Run(
                            terminal,
                            parsed.GetValue(Serve) ? WebHost.CreateBuilder(new Settings(parsed)) : null,
                            cancellation
                        ),
                    cancellation
                )
        );
        return command;
    }

    private static async Task Run(
        Terminal terminal,
        Microsoft.AspNetCore.Builder.WebApplicationBuilder? access,
        CancellationToken cancellation
    )
    {
        var file = DemoSeason.LoadCase();
        var zone = file.Case.Live.TimeZone;
        terminal.Print("All data in this demo is synthetic.");
        terminal.Print(
            "A 100 hm3 lake with a 120 MW turbine sells energy and monthly reserve. A wind park shares its grid connection."
        );
        terminal.Print(
            $"The daemon gets {DemoSeason.Days} days of prices, inflow, wind, levels and auction results, and plans as they come."
        );
        terminal.Print();

        using var log = terminal.CreateLogger(LogEventLevel.Error);
        using var database = SqliteDatabase.CreateTemporary();
        using var daemon = new VirtualDaemon(
            database,
            [file],
            DemoSeason.Start(file),
            new SolveOptions { Cancellation = cancellation },
            log,
            _ => { }
        );
        var (season, mwhPerUnit) = (new DemoSeason(daemon, file), file.Case.Portfolio.ComputeEnergyEquivalents()[0]);
        StoredPlan? plan = null;
        for (var day = 0; day < DemoSeason.Days; day++)
        {
            plan = season.Run(day);
            var (lake, offer) = (
                plan.Live.Reservoirs[0],
                plan.Live.Offers.First(offer => offer.Status == OfferStatus.Open)
            );
            if (day % 7 == 0)
            {
                terminal.Print(
                    $"{zone.DateOf(plan.Time):R}  plan {plan.Sequence, 2}  lake {lake.Level, 5:0.0} hm3  water value "
                        + $"{lake.Targets[0].WaterValue / mwhPerUnit, 5:0.0} EUR/MWh  next offer {offer.Mw, 2} MW for {zone.DateOf(offer.Start):MMMM}"
                );
            }
        }

        terminal.Print();
        new PlanReport(terminal, file.Case, plan!.Document).Print();
        if (access is not null)
        {
            await StayUp(terminal, daemon, access, cancellation);
        }
    }

    // The simulated clock goes on at the pace of the real one, so that overrides and uploads have their effect.
    private static async Task StayUp(
        Terminal terminal,
        VirtualDaemon daemon,
        Microsoft.AspNetCore.Builder.WebApplicationBuilder access,
        CancellationToken cancellation
    )
    {
        var ahead = daemon.GetCurrentInstant() - SystemClock.Instance.GetCurrentInstant();
        var chore = new Chore(
            "The clock",
            TimeSpan.FromSeconds(1),
            _ => daemon.RunUntil(SystemClock.Instance.GetCurrentInstant() + ahead),
            daemon.Station.Log
        );
        await using var app = WebHost.Build(
            access,
            daemon.Station,
            services => services.AddSingleton<IHostedService>(chore),
            "Synthetic data, simulated time"
        );
        await WebHost.Start(app, cancellation);
        terminal.PrintError($"Serving the page on {string.Join(", ", app.Urls)} until Ctrl+C. Nothing is kept.");
        await app.WaitForShutdownAsync(cancellation);
    }
}
