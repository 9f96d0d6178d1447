using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Plans.Limits;
using NodaTime;

namespace HydroDaemon.Files.Tables;

/// <summary>Shows where a limit, and not the price, decides what the lakes release.</summary>
internal static class ReleaseLimitTable
{
    /// <summary>Creates a row for each run of targets with the same limit, and the same answer for the plan.</summary>
    public static ReportTable Create(LivePlan plan, DateTimeZone zone)
    {
        var rows = new List<string[]>();
        foreach (var lake in plan.Reservoirs)
        {
            foreach (var run in SplitIntoRuns(plan, lake))
            {
                var first = run[0];
                var last = run[^1];
                var start = first.From ?? first.Time;
                var lasts = last.Time > start;
                rows.Add([
                    lake.Name,
                    first.Limit,
                    IsTargetBeyond(lake, first) ? "yes" : "no",
                    DescribeKind(first.Kind),
                    $"{first.Level:N2} {lake.Unit}",
                    DisplayText.FormatLocalTime(start, zone),
                    lasts ? $"{last.Level:N2} {lake.Unit}" : "",
                    lasts ? DisplayText.FormatLocalTime(last.Time, zone) : "",
                ]);
            }
        }

        return new ReportTable(
            "Release limits: where a limit, and not the water value, decides",
            ["Reservoir", "Because of", "Binds the target", "Rule", "Level", "At", "Last level", "Last at"],
            rows,
            TextColumns: 4
        );
    }

    /// <summary>The words that stand before the level of a limit.</summary>
    public static string DescribeKind(ReleaseLimitKind kind) =>
        kind switch
        {
            ReleaseLimitKind.NoRelease => "no release below",
            ReleaseLimitKind.InflowOnly => "only the inflow below",
            ReleaseLimitKind.MustRelease => "must release above",
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };

    private static List<List<ReleaseLimit>> SplitIntoRuns(LivePlan plan, ReservoirPlan lake)
    {
        var runs = new List<List<ReleaseLimit>>();
        foreach (var limit in plan.ReleaseLimits.Where(limit => limit.Reservoir == lake.Name))
        {
            if (runs.Count == 0 || !Continues(plan, lake, runs[^1][^1], limit))
            {
                runs.Add([]);
            }

            runs[^1].Add(limit);
        }

        return runs;
    }

    private static bool Continues(LivePlan plan, ReservoirPlan lake, ReleaseLimit before, ReleaseLimit limit)
    {
        var isNextTarget = lake.TargetAt(before.Time + Duration.Epsilon).Time == limit.Time;
        var isSameStage = !plan.StageEnds.Contains(before.Time);
        var isSameLevel = $"{before.Level:N2}" == $"{limit.Level:N2}";
        return isNextTarget
            && (isSameStage || isSameLevel)
            && before.Kind == limit.Kind
            && before.Limit == limit.Limit
            && IsTargetBeyond(lake, before) == IsTargetBeyond(lake, limit);
    }

    private static bool IsTargetBeyond(ReservoirPlan lake, ReleaseLimit limit) =>
        limit.BindsAt(lake.TargetAt(limit.Time).Mean);
}
