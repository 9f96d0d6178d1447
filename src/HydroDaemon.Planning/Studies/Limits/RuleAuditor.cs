using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Plans.Limits;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Limits;
using HydroDaemon.Planning.Solvers.Model.Concessions;

namespace HydroDaemon.Planning.Studies.Limits;

/// <summary>
/// Checks a scheduled day against the <see cref="SeasonalLimits"/> of the case itself, hour by hour. A scheduler cannot
/// report the violation of a limit that it was never told.
/// </summary>
internal sealed class RuleAuditor(Portfolio portfolio)
{
    // A lake this close to the level of a filling rule, as a share of it, is at it. The rule's binary is no more exact.
    private const double RelativeLevelTolerance = 1e-6;

    private readonly FlowLayout layout = new(portfolio);

    /// <summary>Enters the violations in the flow vectors of the hours.</summary>
    /// <param name="startLevels">By reservoir, at the start of the day.</param>
    public void RecordViolations(Stage day, double[] startLevels, double[][] hourlyFlows)
    {
        var limits = layout.SoftLimits.Where(limit => SeasonalLimits.IsPublished(portfolio, limit)).ToList();
        double[] levels = [.. startLevels];
        foreach (var (index, flows) in hourlyFlows.Index())
        {
            // A negative inflow takes no more than the lake holds.
            layout.ApplyFlows(levels, flows);
            levels = Array.ConvertAll(levels, level => Math.Max(0, level));

            var block = day.Blocks[index];
            var hour = new Hour(new BlockContext(0, index, block.Date, day.Nodes[0]), block.Hours, flows, levels);
            foreach (var limit in limits)
            {
                flows[limit.Entry] = Math.Max(flows[limit.Entry], MeasureViolation(limit, hour));
            }
        }
    }

    /// <summary>By how much an hour violates a limit. It is not positive if the limit is kept.</summary>
    private double MeasureViolation(SoftLimit limit, Hour hour)
    {
        var index = limit.Reservoir!.Value;
        var lake = portfolio.Reservoirs[index];
        var level = hour.EndLevels[index];
        return limit.Kind switch
        {
            LimitKind.FillingRule => MeasureForbiddenOutflow(index, hour),
            LimitKind.MinLevel => hour.ValueOf(lake.MinLevel) - level,
            _ => level + hour.ValueOf(lake.FloodRoom!) - hour.ValueOf(lake.MaxLevel),
        };
    }

    private double MeasureForbiddenOutflow(int index, Hour hour)
    {
        var lake = portfolio.Reservoirs[index];
        var ruleLevel = Math.Min(hour.ValueOf(lake.Rules.Filling!.Level), hour.ValueOf(lake.MaxLevel));
        if (hour.EndLevels[index] >= ruleLevel * (1 - RelativeLevelTolerance))
        {
            return 0;
        }

        var releases = layout.Routes.Where(route => route.IsRelease && route.Reservoir == index);
        var outflow = releases.Sum(route => -route.UnitsPerFlow * hour.Flows[route.Entry]);
        var allowedFlow = FillingRuleModel.FindAllowedFlow(portfolio, index, hour.Context);
        return outflow - (allowedFlow * hour.Length * lake.Unit.ContentPerFlowHour);
    }

    /// <summary>Holds what happened in one hour of the day.</summary>
    /// <param name="Length">In hours.</param>
    /// <param name="EndLevels">By reservoir.</param>
    private sealed record Hour(BlockContext Context, double Length, double[] Flows, double[] EndLevels)
    {
        public double ValueOf(Parameter parameter) => parameter.ValueAt(Context);
    }
}
