using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Plans.Limits;

/// <summary>Publishes the filling rules of a case as release limits.</summary>
internal static class FillingRuleLimits
{
    /// <summary>Lists the rules that are in force as some stages end, by reservoir and then in the order of time.</summary>
    public static List<ReleaseLimit> List(Problem problem, IReadOnlyList<int> stages)
    {
        var limits = new List<ReleaseLimit>();
        foreach (var (r, reservoir) in problem.Portfolio.Reservoirs.Index())
        {
            if (reservoir.Rules.Filling is not { } rule)
            {
                continue;
            }

            var kind = rule.PassesInflow ? ReleaseLimitKind.InflowOnly : ReleaseLimitKind.NoRelease;
            var limit = problem.FlowLayout.SoftLimitAt(problem.FlowLayout.ViolationEntry(LimitKind.FillingRule, r));
            foreach (var stage in stages)
            {
                // A rule with a price may be broken where that pays, and so forbids nothing.
                var level = problem.Graph.MaxValueOf(rule.Level, stage, problem.LastBlockOf(stage));
                if (level > 0 && !limit.IsPriced)
                {
                    var time = problem.Stages[stage].Time!.Value.End;
                    limits.Add(
                        new ReleaseLimit(time, reservoir.Name, kind, level, limit.Description, MustReach: false)
                    );
                }
            }
        }

        return limits;
    }
}
