using System.CommandLine;
using HydroDaemon.Commands.Composition;
using HydroDaemon.Commands.Options;
using HydroDaemon.Demo;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Service.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using NodaTime;

namespace HydroDaemon.Commands;

/// <summary>Runs the daemon through a synthetic autumn, and prints its plan once a week.</summary>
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
        command.SetCancellableAction((parsed, cancellation) => RunAsync(parsed, terminal, cancellation));
        return command;
    }

    private static async Task RunAsync(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        var file = DemoSeason.LoadCase();
        var start = DemoSeason.GetStart(file);
        if (!parsed.GetValue(Serve))
        {
            await using var services = DaemonHost.BuildSimulation(start, threads: null, terminal);
            await RunSeasonAsync(services, file, terminal, cancellation);
            return;
        }

        await using var app = DaemonHost.BuildServedSimulation(start, SettingsConfiguration.Build(parsed), terminal);
        await RunSeasonAsync(app.Services, file, terminal, cancellation);
        await app.StartListeningAsync(cancellation);
        terminal.PrintError($"Serving the page on {string.Join(", ", app.Urls)} until Ctrl+C. Nothing is kept.");
        await app.WaitForShutdownAsync(cancellation);
    }

    private static async Task RunSeasonAsync(
        IServiceProvider services,
        CaseFile file,
        Terminal terminal,
        CancellationToken cancellation
    )
    {
        PrintIntroduction(terminal);
        var season = ActivatorUtilities.CreateInstance<DemoSeason>(services, file);
        await season.StartAsync(cancellation);
        for (var day = 0; day < DemoSeason.Days; day++)
        {
            await season.RunDayAsync(day, cancellation);
            if (day % NodaConstants.DaysPerWeek == 0)
            {
                terminal.Print(Summarise(await season.GetPlanAsync(cancellation), file.Case));
            }
        }

        var lastPlan = await season.GetPlanAsync(cancellation);
        terminal.Print();
        new PlanReport(terminal, file.Case, lastPlan.Document).Print();
    }

    private static void PrintIntroduction(Terminal terminal)
    {
        terminal.Print("All data in this demo is synthetic.");
        terminal.Print(
            "A 100 hm3 lake with a 120 MW turbine sells energy and monthly reserve. "
                + "A wind park shares its grid connection."
        );
        terminal.Print(
            $"The daemon gets {DemoSeason.Days} days of prices, inflow, wind, levels and auction results, "
                + "and plans as they come."
        );
        terminal.Print();
    }

    private static string Summarise(StoredPlan plan, Case planningCase)
    {
        var zone = planningCase.Live.TimeZone;
        var lake = plan.Live.Reservoirs[0];
        var mwhPerHm3 = planningCase.Portfolio.ComputeEnergyEquivalents()[0];
        var waterValuePerMwh = lake.Targets[0].WaterValue / mwhPerHm3;
        var offer = plan.Live.Offers.First(offer => offer.Status == OfferStatus.Open);
        return $"{zone.DateOf(plan.Time):R}  plan {plan.Sequence, 2}  lake {lake.Level, 5:0.0} hm3  "
            + $"water value {waterValuePerMwh, 5:0.0} EUR/MWh  "
            + $"next offer {offer.Mw, 2} MW for {zone.DateOf(offer.Start):MMMM}";
    }
}
