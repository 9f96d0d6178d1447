using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Plans.Limits;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies;
using HydroDaemon.Planning.Studies.Backtests;
using HydroDaemon.Service.Replanning;
using NodaTime;

namespace HydroDaemon.Tests.Studies.Limits;

/// <summary>
/// This strategy instructs the scheduler from the JSON of <c>reservoir-targets</c> alone, as the manual describes it.
/// It is for one lake, and gets a new message each Monday.
/// </summary>
/// <param name="withholdsLimits">Whether <c>releaseLimits</c> is taken out of each message.</param>
internal sealed class MessageFollower(HistoricalData history, bool withholdsLimits) : IStrategy
{
    private static readonly Dictionary<string, ReleaseLimitKind> Kinds = new()
    {
        ["no-release"] = ReleaseLimitKind.NoRelease,
        ["inflow-only"] = ReleaseLimitKind.InflowOnly,
        ["must-release"] = ReleaseLimitKind.MustRelease,
    };

    private ReservoirTargets? message;

    public SchedulerInstructions InstructionsFor(Interval day, double[] levels)
    {
        if (message is null || day.Start.InZone(history.Zone).DayOfWeek == IsoDayOfWeek.Monday)
        {
            message = WireJson.Read<ReservoirTargets>(PublishPlan(day.Start, levels[0]));
        }

        var midnight = day.End.ToDateTimeOffset();
        var cuts = message.Cuts.Where(cut => cut.Time == midnight).Select(ToCut).ToList();
        var limits = message.ReleaseLimits?.Where(limit => limit.Time == midnight) ?? [];
        return new SchedulerInstructions([cuts], Awards: []) { ReleaseLimits = [.. limits.Select(ToLimit)] };
    }

    private static Cut ToCut(WaterValueCut cut) => new(cut.Constant, [cut.Slopes["lake"]]);

    private static ReleaseLimit ToLimit(ReservoirReleaseLimit limit)
    {
        var time = Instant.FromDateTimeOffset(limit.Time);
        return new ReleaseLimit(time, limit.Reservoir, Kinds[limit.Kind], limit.Level, Limit: "", limit.MustReach)
        {
            From = limit.From is { } from ? Instant.FromDateTimeOffset(from) : null,
        };
    }

    private string PublishPlan(Instant now, double level)
    {
        var inputs = history.InputsKnownAt(now) with { Levels = [new MeasuredLevel("lake", now, level)] };
        var plan = Planner.Solve(history.Case, inputs, new SolveOptions()).Live!;
        var targets = new PlanPublications(history.Case, plan, sequence: 1).CreateTargets();
        return WireJson.Write(withholdsLimits ? targets with { ReleaseLimits = null } : targets);
    }
}
