using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Solvers.Benders.Nodes;
using HydroDaemon.Planning.Solvers.Limits;
using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>The cuts of all nodes, which together approximate the value of the future from above.</summary>
/// <remarks>
/// Cuts belong to the node whose value they bound, so all nodes that can be followed by it share them (Epe et al.,
/// section 1.3.3). The value of a state x before some successors m is ρ[Q(m, x)], where Q is the lowest cut of each
/// and ρ is the nested risk measure or the mean. Values are discounted to the start of the plan, and are counted in
/// <see cref="MoneyUnit"/>.
/// </remarks>
internal sealed class FutureValueFunctions
{
    // A pure CVaR would leave the good scenarios undecided, so the mean keeps a trace of weight.
    private const double MaxRiskWeight = 1 - 1e-7;

    // The money unit is the dearest MWh for all hours of a stage, divided by one of these. The LP solver's tolerances
    // are absolute, so a very fine gap needs a smaller unit.
    private const double DefaultUnitDivisor = 10;
    private const double FineUnitDivisor = 1000;
    private const double FineGap = 1e-5;

    // Storage is short-term if it empties within a few stages, on a horizon that is much longer than that.
    private const int ShortTermStages = 2;
    private const int LongHorizonStages = 12;

    // Up to this many successors, their values are kept on the stack.
    private const int MaxSuccessorsOnStack = 256;

    private readonly double relativeGap;
    private readonly CutPool[][] cutPools;
    private readonly int[] lastMergedStages;

    public FutureValueFunctions(Problem problem, double relativeGap)
    {
        this.relativeGap = relativeGap;
        Problem = problem;
        Layout = new StateLayout(problem);
        EnergyEquivalents = problem.Portfolio.ComputeEnergyEquivalents();
        MaxPricePerMwh = Penalties.MaxPricePerMwh(problem.Portfolio, problem.Graph, EnergyEquivalents);

        var meanStageHours = problem.Stages.Average(stage => stage.Hours);
        var unitDivisor = relativeGap < FineGap ? FineUnitDivisor : DefaultUnitDivisor;
        MoneyUnit = MaxPricePerMwh * meanStageHours / unitDivisor;
        SeasonalLakes = [.. problem.Portfolio.Lakes.Where(lake => !IsShortTermStorage(problem, lake, meanStageHours))];
        HasShortTermStorageOnly = problem.Stages.Count >= LongHorizonStages && SeasonalLakes.Count == 0;

        if (!problem.Risk.IsNeutral && problem.Graph.ScenarioCount != 1)
        {
            var risk = problem.Risk with { Weight = Math.Min(problem.Risk.Weight, MaxRiskWeight) };
            NestedRisk = risk.Kind == RiskKind.Nested ? risk : null;
            TotalRisk = risk.Kind == RiskKind.Total ? risk : null;
        }

        cutPools = [.. Enumerable.Range(0, problem.Stages.Count).Select(CreateCutPools)];
        lastMergedStages = StageMerging.FindLastMergedStages(problem);
    }

    public Problem Problem { get; }

    public StateLayout Layout { get; }

    /// <summary>By reservoir, the MWh in one unit of its water.</summary>
    public double[] EnergyEquivalents { get; }

    public double MaxPricePerMwh { get; }

    /// <summary>
    /// The amount of the case's currency that counts as 1 in the programs and cuts, to scale them well.
    /// </summary>
    public double MoneyUnit { get; }

    /// <summary>The lakes that take more than a few stages to empty.</summary>
    public IReadOnlyList<int> SeasonalLakes { get; }

    /// <summary>Whether every lake empties so quickly that a state bears on only a small part of the horizon.</summary>
    public bool HasShortTermStorageOnly { get; }

    /// <summary>The risk measure that weighs the successors of each node, or null if their mean counts.</summary>
    public RiskMeasure? NestedRisk { get; }

    /// <summary>The risk measure on the profit of the whole horizon, or null if there is none.</summary>
    /// <remarks>
    /// CVaR(profit) = max over η of η − E[(η − profit)⁺] / α (Rockafellar and Uryasev, 2000). With the profit so far
    /// less η as one more part of the state, which comes last, this is an expectation like any other.
    /// </remarks>
    public RiskMeasure? TotalRisk { get; }

    /// <summary>The weight of the plain profit in the objective. The rest is that of the total CVaR.</summary>
    public double ProfitWeight => 1 - (TotalRisk?.Weight ?? 0);

    public CutPool this[int stage, int node]
    {
        get => cutPools[stage][node];
        set => cutPools[stage][node] = value;
    }

    /// <summary>The sum of some cuts, each times its weight.</summary>
    public static Cut WeightedSum(ReadOnlySpan<Cut> cuts, ReadOnlySpan<double> weights)
    {
        var constant = 0.0;
        var slopes = new double[cuts[0].Slopes.Length];
        for (var index = 0; index < cuts.Length; index++)
        {
            var weight = weights[index];
            var cutSlopes = cuts[index].Slopes;
            constant += weight * cuts[index].Constant;
            for (var component = 0; component < slopes.Length; component++)
            {
                slopes[component] += weight * cutSlopes[component];
            }
        }

        return new Cut(constant, slopes);
    }

    /// <summary>Value functions that share these pools, until some of theirs are replaced.</summary>
    public FutureValueFunctions Copy()
    {
        var copy = new FutureValueFunctions(Problem, relativeGap);
        foreach (var (stage, pools) in cutPools.Index())
        {
            pools.CopyTo(copy.cutPools[stage], 0);
        }

        return copy;
    }

    /// <summary>The risk measure that weighs the nodes of a stage, or null if their mean counts.</summary>
    public RiskMeasure? NestedRiskOver(int stage) =>
        NestedRisk?.WithWeightTimes(Problem.Stages[stage].RiskWeightFactor);

    /// <summary>The length of the state before a stage.</summary>
    public int StateDimension(int stage) => Layout.KeysBefore(stage).Length + (TotalRisk is null ? 0 : 1);

    /// <summary>
    /// The last stage that is solved in one program with a given one. Mostly that is the stage itself.
    /// </summary>
    public int LastMergedStage(int stage) => stage == NodeProgram.RootStage ? stage : lastMergedStages[stage];

    /// <summary>Whether a stage is solved in one program with the stage before it.</summary>
    public bool IsMergedWithPrevious(int stage) => LastMergedStage(stage - 1) >= stage;

    /// <summary>The value of a state before it is known which of some successors in a stage comes true.</summary>
    /// <param name="weights">Receives for each successor its probability, as the risk measure weighs it there.</param>
    /// <param name="lowestCuts">Receives for each successor its lowest cut at the state.</param>
    public double ValueBefore(
        int stage,
        Branch[] successors,
        ReadOnlySpan<double> state,
        Span<double> weights,
        Span<Cut> lowestCuts
    )
    {
        var count = successors.Length;
        var buffer = count <= MaxSuccessorsOnStack ? stackalloc double[2 * count] : new double[2 * count];
        var values = buffer[..count];
        var probabilities = buffer[count..];
        var mean = 0.0;
        for (var index = 0; index < count; index++)
        {
            var (node, probability) = successors[index];
            var lowest = cutPools[stage][node].LowestCutAt(state);
            lowestCuts[index] = lowest.Cut;
            values[index] = lowest.Value;
            probabilities[index] = probability;
            weights[index] = probability;
            mean += probability * lowest.Value;
        }

        return NestedRiskOver(stage)?.Evaluate(values, probabilities, weights) ?? mean;
    }

    /// <summary>For each successor its probability, as the risk measure weighs it at a state.</summary>
    public double[] RiskWeightsAt(int stage, Branch[] successors, ReadOnlySpan<double> state)
    {
        var weights = new double[successors.Length];
        ValueBefore(stage, successors, state, weights, new Cut[successors.Length]);
        return weights;
    }

    /// <summary>The cut that touches <see cref="ValueBefore"/> at a state.</summary>
    public Cut TangentAt(int stage, Branch[] successors, ReadOnlySpan<double> state)
    {
        var weights = new double[successors.Length];
        var lowestCuts = new Cut[successors.Length];
        ValueBefore(stage, successors, state, weights, lowestCuts);
        return WeightedSum(lowestCuts, weights);
    }

    /// <summary>
    /// The tangent at a state after a stage, averaged over the nodes that the stage may have been in.
    /// </summary>
    public Cut ExpectedTangentAfter(int stage, double[] state)
    {
        // A mean of means is the mean over the next stage's nodes, which is quicker to find.
        if (NestedRisk is null)
        {
            return TangentAt(stage + 1, ReachableNodes(stage + 1), state);
        }

        var nextStage = Problem.Stages[stage + 1];
        var groups = ReachableNodes(stage).GroupBy(branch => nextStage.SuccessorSetIndexOf(branch.Node)).ToList();
        var tangents = groups.Select(group => TangentAt(stage + 1, nextStage.SuccessorSets[group.Key], state));
        var probabilities = groups.Select(group => group.Sum(branch => branch.Probability));
        return WeightedSum([.. tangents], [.. probabilities]);
    }

    /// <summary>
    /// Whether a lake's turbines can empty it within a few stages. A lake without turbines is measured by all the plant's.
    /// </summary>
    private static bool IsShortTermStorage(Problem problem, int lake, double meanStageHours)
    {
        var ownTurbines = problem.Portfolio.Turbines.Where(turbine => turbine.From == lake).ToList();
        var turbines = ownTurbines.Count > 0 ? ownTurbines : problem.Portfolio.Turbines;
        var dischargePerHour = turbines.Sum(turbine => problem.Graph.MaxValueOf(turbine.MaxMw) * turbine.UnitsPerMwh);
        var capacity = problem.Graph.MaxValueOf(problem.Portfolio.Reservoirs[lake].MaxLevel);
        return dischargePerHour == 0 || capacity <= ShortTermStages * dischargePerHour * meanStageHours;
    }

    /// <summary>
    /// The nodes of a stage that can occur, with their probabilities as seen from the start of the plan.
    /// </summary>
    private Branch[] ReachableNodes(int stage)
    {
        var nodes = Enumerable.Range(0, Problem.Stages[stage].Nodes.Count);
        var branches = nodes.Select(node => new Branch(node, Problem.Graph.NodeProbability(stage, node)));
        return [.. branches.Where(branch => branch.Probability > 0)];
    }

    private CutPool[] CreateCutPools(int stage) =>
        [.. Problem.Stages[stage].Nodes.Select(_ => new CutPool(StateDimension(stage)))];
}
