using System.CommandLine;
using System.Diagnostics;
using HydroDaemon.Commands.Options;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Service.Replanning;

namespace HydroDaemon.Commands;

internal static class PlanCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new PlanningCommand("plan", "Makes one plan. Example: plan config/reserve-example.yaml");
        command.SetCancellableAction((parsed, cancellation) => RunAsync(parsed, terminal, cancellation));
        return command;
    }

    private static async Task RunAsync(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        var options = CommonOptions.ReadSolveOptions(parsed, cancellation);
        var file = CaseFile.Load(parsed.GetRequiredValue(CommonOptions.CasePath));
        var (planningCase, inputs) = await new PlanningInputReader(parsed, terminal).ReadForAnyCaseAsync(
            file,
            cancellation
        );
        var started = Stopwatch.GetTimestamp();
        var plan = Planner.SolveWithPolicy(planningCase, inputs, options).Plan;
        var document = PlanDocument.Of(plan, file.Case.Currency) with
        {
            SolveSeconds = Math.Round(Stopwatch.GetElapsedTime(started).TotalSeconds, 4),
        };
        if (!parsed.GetValue(CommonOptions.AsJson))
        {
            new PlanReport(terminal, file.Case, document).Print();
            return;
        }

        var messages = plan.Live is null ? null : new PlanPublications(file.Case, plan.Live, 0);
        terminal.PrintJson(
            document with
            {
                Live = null,
                At = plan.Live?.At,
                BrokenLimits = document.Live?.BrokenLimits,
                ReservoirTargets = messages?.CreateTargets(),
                ReserveOffers = messages?.CreateOffers(),
            }
        );
    }
}
