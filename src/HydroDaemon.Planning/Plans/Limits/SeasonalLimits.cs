using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Limits;
using NodaTime;

namespace HydroDaemon.Planning.Plans.Limits;

/// <summary>
/// Publishes the limits of a case that have a season: filling rules, and a dated minimum or flood room. Each holds in
/// every hour between two targets, since a stage ends wherever one of them changes.
/// </summary>
/// <param name="stagesWithTargets">The stages that end with a target, in their order.</param>
internal sealed class SeasonalLimits(Problem problem, IReadOnlyList<int> stagesWithTargets)
{
    /// <summary>The part of a minimum or a flood room that holds all year, and that a scheduler knows without a plan.</summary>
    public static double FindStandingValue(CalendarParameter limit) =>
        limit.Ranges.Select(range => range.Number).Append(limit.Default).Min();

    /// <summary>Whether plans publish a limit. One with a price may be broken where that pays, and so forbids nothing.</summary>
    public static bool IsPublished(Portfolio portfolio, SoftLimit limit)
    {
        if (limit.IsPriced || limit.Reservoir is not { } index)
        {
            return false;
        }

        var lake = portfolio.Reservoirs[index];
        return limit.Kind switch
        {
            LimitKind.FillingRule => lake.Rules.Filling is not null,
            LimitKind.MinLevel => lake.MinLevel is CalendarParameter,
            LimitKind.FloodRoom => lake is { FloodRoom: CalendarParameter, MaxLevel: not SeriesParameter },
            _ => false,
        };
    }

    /// <summary>Lists the limits one after the other, each in the order of time.</summary>
    public List<ReleaseLimit> ListLimits()
    {
        var releaseLimits = new List<ReleaseLimit>();
        foreach (var limit in problem.FlowLayout.SoftLimits.Where(limit => IsPublished(problem.Portfolio, limit)))
        {
            var lake = problem.Portfolio.Reservoirs[limit.Reservoir!.Value];
            var from = problem.Stages[0].Time!.Value.Start;
            foreach (var stage in stagesWithTargets)
            {
                var until = problem.Stages[stage].Time!.Value.End;
                if (FindLevel(limit.Kind, lake, stage) is { } level)
                {
                    releaseLimits.Add(CreateLimit(limit, lake, level, new Interval(from, until)));
                }

                from = until;
            }
        }

        return releaseLimits;
    }

    private static ReleaseLimit CreateLimit(SoftLimit limit, Reservoir lake, double level, Interval time)
    {
        var kind = limit.Kind switch
        {
            LimitKind.FloodRoom => ReleaseLimitKind.MustRelease,
            LimitKind.FillingRule when lake.Rules.Filling!.PassesInflow => ReleaseLimitKind.InflowOnly,
            _ => ReleaseLimitKind.NoRelease,
        };
        return new ReleaseLimit(time.End, lake.Name, kind, level, limit.Description, MustReach: limit.IsOnLevel)
        {
            From = time.Start,
        };
    }

    /// <summary>The level of a limit during a stage, or null outside its season.</summary>
    private double? FindLevel(LimitKind kind, Reservoir lake, int stage)
    {
        var capacity = ValueIn(stage, lake.MaxLevel);
        if (kind == LimitKind.FillingRule)
        {
            // A full lake is free of the rule.
            var level = Math.Min(ValueIn(stage, lake.Rules.Filling!.Level), capacity);
            return level > 0 ? level : null;
        }

        var limit = (CalendarParameter)(kind == LimitKind.MinLevel ? lake.MinLevel : lake.FloodRoom!);
        var depth = ValueIn(stage, limit);
        if (depth <= FindStandingValue(limit))
        {
            return null;
        }

        return kind == LimitKind.MinLevel ? depth : capacity - depth;
    }

    private double ValueIn(int stage, Parameter parameter) =>
        problem.Graph.MaxValueOf(parameter, stage, problem.LastBlockOf(stage));
}
