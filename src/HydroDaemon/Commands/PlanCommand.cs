using System.CommandLine;
using System.Diagnostics;
using HydroDaemon.Daemon;
using HydroDaemon.Formats;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;

namespace HydroDaemon.Commands;

internal static class PlanCommand
{
    private static readonly Option<string> Method = new("--method") { Description = "auto, extensive, dp or benders. [auto]", HelpName = "M" };
    private static readonly Option<string> Gap = new("--gap") { Description = "The relative gap between plan and bound to reach. [1e-4]", HelpName = "G" };

    public static Command Create(Terminal terminal)
    {
        var command = new Command("plan", "Makes one plan. Example: plan config/reserve-example.yaml")
        {
            Arguments.Case, Method, Gap, Arguments.TimeLimit, Settings.Threads, Arguments.AsJson,
        };
        KnowledgeOptions.All.ToList().ForEach(command.Add);
        command.SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, terminal, cancellation), cancellation));
        return command;
    }

    private static void Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        var options = Arguments.Solving(parsed, cancellation) with
        {
            Method = parsed.GetValue(Method)?.ToLowerInvariant() ?? "auto",
            Gap = Arguments.Number(parsed, Gap, 0, 1),
        };
        var file = CaseFile.Load(parsed.GetRequiredValue(Arguments.Case));
        var known = file.Case.Outlook is LiveOutlook ? KnowledgeOptions.Read(parsed, file, terminal) : null;
        var started = Stopwatch.GetTimestamp();
        var plan = known is null ? Planner.Solve(Explicit(parsed, file.Case), options) : Planner.Solve(file.Case, known, options);
        var document = PlanDocument.Of(plan, file.Case.Currency) with { SolveSeconds = Math.Round(Stopwatch.GetElapsedTime(started).TotalSeconds, 4) };
        if (!parsed.GetValue(Arguments.AsJson))
        {
            new PlanReport(terminal, file.Case, document).Print();
            return;
        }

        var messages = plan.Live is null ? null : new Publications(file.Case, plan.Live, 0);
        terminal.PrintJson(document with
        {
            Live = null,
            At = plan.Live?.At,
            BrokenLimits = plan.Live?.BrokenLimits,
            ReservoirTargets = messages?.Targets(),
            ReserveOffers = messages?.Offers(),
        });
    }

    private static Case Explicit(ParseResult parsed, Case planned)
    {
        if (KnowledgeOptions.All.FirstOrDefault(option => option != KnowledgeOptions.Levels && parsed.GetResult(option) is { Implicit: false }) is { } given)
        {
            throw new InputException($"{given.Name} is for live cases. '{planned.Name}' is explicit: its scenarios are in the file.");
        }

        return KnowledgeOptions.StartingFrom(parsed, planned);
    }
}
