using System.CommandLine;
using System.Diagnostics;
using HydroDaemon.Daemon;
using HydroDaemon.Formats;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Commands;

internal static class PlanCommand
{
    private static readonly Option<string> Method = new("--method") { Description = "auto, extensive or dp. [auto]", HelpName = "M" };
    private static readonly Option<string> Gap = new("--gap") { Description = "The relative gap between plan and bound to reach. [1e-4]", HelpName = "G" };
    private static readonly Option<string> TimeLimit = new("--time-limit") { Description = "When to settle for the best so far. [300]", HelpName = "SECONDS" };

    public static Command Create(Terminal terminal)
    {
        var command = new Command("plan", "Makes one plan. Example: plan config/reserve-example.yaml")
        {
            Arguments.Case, Method, Gap, TimeLimit, Settings.Threads, Arguments.AsJson,
        };
        KnowledgeOptions.All.ToList().ForEach(command.Add);
        command.SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, terminal, cancellation), cancellation));
        return command;
    }

    private static void Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        var options = new SolveOptions(
            parsed.GetValue(Method)?.ToLowerInvariant() ?? "auto",
            Arguments.Number(parsed, Gap, 0, 1),
            Arguments.Number(parsed, TimeLimit, 0.001, 1e6) is { } seconds ? TimeSpan.FromSeconds(seconds) : null,
            new Settings(parsed).Count(Settings.Threads))
        {
            Cancellation = cancellation,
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

        var levels = KnowledgeOptions.LevelsOf(parsed, planned);
        var reservoirs = planned.Portfolio.Reservoirs.Select(reservoir =>
            reservoir with { Initial = levels.GetValueOrDefault(reservoir.Name, reservoir.Initial) });
        return planned.With(planned.Portfolio with { Reservoirs = [.. reservoirs] });
    }
}
