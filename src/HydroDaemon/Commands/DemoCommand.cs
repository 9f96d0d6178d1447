using System.CommandLine;
using HydroDaemon.Demo;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Scheduling;
using HydroDaemon.Storage;
using Serilog.Events;

namespace HydroDaemon.Commands;

internal static class DemoCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("demo", "Runs the daemon through a simulated autumn on synthetic data, and shows its plan.");
        command.SetAction((_, cancellation) => Task.Run(() => Run(terminal, cancellation), cancellation));
        return command;
    }

    private static void Run(Terminal terminal, CancellationToken cancellation)
    {
        var file = DemoSeason.LoadCase();
        var zone = file.Case.Live.Zone;
        terminal.Print("All data in this demo is synthetic.");
        terminal.Print("A 100 hm3 lake with a 120 MW turbine sells energy and monthly reserve. A wind park shares its grid connection.");
        terminal.Print($"The daemon gets {DemoSeason.Days} days of prices, inflow, wind, levels and auction results, and plans as they come.");
        terminal.Print();

        using var log = terminal.Log(LogEventLevel.Error);
        using var database = SqliteDatabase.Scratch();
        using var daemon = new VirtualDaemon(database, [file], DemoSeason.Start(file), new SolveOptions { Cancellation = cancellation }, log, _ => { });
        var (season, mwhPerUnit) = (new DemoSeason(daemon, file), file.Case.Portfolio.MwhPerUnit()[0]);
        StoredPlan? plan = null;
        for (var day = 0; day < DemoSeason.Days; day++)
        {
            plan = season.Run(day);
            var (lake, offer) = (plan.Live.Reservoirs[0], plan.Live.Offers.First(offer => offer.State == OfferState.Open));
            if (day % 7 == 0)
            {
                terminal.Print($"{zone.DayOf(plan.Time):R}  plan {plan.Sequence,2}  lake {lake.Level,5:0.0} hm3  water value "
                    + $"{lake.Targets[0].WaterValue / mwhPerUnit,5:0.0} EUR/MWh  next offer {offer.Mw,2} MW for {zone.DayOf(offer.Start):MMMM}");
            }
        }

        terminal.Print();
        new PlanReport(terminal, file.Case, plan!.Document).Print();
    }
}
