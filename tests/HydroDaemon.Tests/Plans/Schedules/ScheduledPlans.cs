using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Tests.Plans.Schedules;

/// <summary>Makes plans together with their schedules.</summary>
internal static class ScheduledPlans
{
    /// <summary>
    /// The lake is never full or empty, so a MWh in it is worth 40 in the second stage and 0.9 · 40 = 36 in the first.
    /// The pump therefore runs at the prices 10 and 20, and the turbine at all others.
    /// </summary>
    public const string PumpedStorage = """
        horizon: {stageHours: [2, 2], blocks: [0.5, 0.5], chronological: true, discount: 0.9}
        reservoirs: {lake: {max: 1000, initial: 100, endValue: 40}}
        turbines: {unit: {from: lake, maxMw: 10, cost: 2}}
        pumps: {pump: {to: lake, maxMw: 5, efficiency: 0.8, cost: 1}}
        zones: {market: {price: spot}}
        scenarios:
          stages:
          - nodes: [{values: {spot: [10, 60]}}]
          - nodes: [{values: {spot: [20, 80]}}, {values: {spot: [70, 90]}}]

        """;

    public static PlanDocument PlanExplicit(string text, string method = "auto")
    {
        var solved = Planner.SolveWithPolicy(Case.Parse(text, "case.yaml"), inputs: null, new SolveOptions(method));
        return PlanDocument.FromSolvedPlan(solved, "EUR");
    }

    public static SolvedPlan SolveLive(string text, string at, Func<PlanningInputs, PlanningInputs>? change = null)
    {
        var file = Synthetic.File(text);
        var inputs = Synthetic.Known(file, at);
        return Planner.SolveWithPolicy(file.Case, change?.Invoke(inputs) ?? inputs, new SolveOptions());
    }

    public static PlanDocument PlanLive(string text, string at, Func<PlanningInputs, PlanningInputs>? change = null) =>
        PlanDocument.FromSolvedPlan(SolveLive(text, at, change), "EUR");
}
