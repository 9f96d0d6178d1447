using System.CommandLine;
using System.Diagnostics;
using HydroDaemon.Commands.Options;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Service.Replanning;

namespace HydroDaemon.Commands;

internal static class PlanCommand
{
    public static Command Create(Terminal terminal) =>
        KnowledgeOptions.Command(
            "plan",
            "Makes one plan. Example: plan config/reserve-example.yaml",
            [],
            (parsed, options) => Run(parsed, terminal, options)
        );

    private static void Run(ParseResult parsed, Terminal terminal, SolveOptions options)
    {
        var file = CaseFile.Load(parsed.GetRequiredValue(Arguments.Case));
        var (planningCase, inputs) = KnowledgeOptions.OfAnyCase(parsed, file, terminal);
        var started = Stopwatch.GetTimestamp();
        var plan = Planner.SolveWithPolicy(planningCase, inputs, options).Plan;
        var document = PlanDocument.Of(plan, file.Case.Currency) with
        {
            SolveSeconds = Math.Round(Stopwatch.GetElapsedTime(started).TotalSeconds, 4),
        };
        if (!parsed.GetValue(Arguments.AsJson))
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
