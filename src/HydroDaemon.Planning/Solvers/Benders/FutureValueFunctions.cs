using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>
/// The value of what is still to come, from above. Planes belong to the nodes of the graph, so every node that can be followed by one
/// shares them (Epe 1.3.3). Values are discounted to the start, and counted in <see cref="MoneyUnit"/>.
/// </summary>
internal sealed class FutureValueFunctions
{
    // A pure CVaR would leave the good scenarios undecided.
    private const double MostWeight = 1 - 1e-7;

    private const int MostColumns = 20_000;

    private readonly CutPool[][] values;
    private readonly int[] lastWith;

    public FutureValueFunctions(Problem problem, double gap)
    {
        (Problem, Layout, EnergyEquivalents) = (
            problem,
            new StateLayout(problem),
            problem.Portfolio.ComputeEnergyEquivalents()
        );
        MaxPricePerMwh = Penalties.MaxPricePerMwh(problem.Portfolio, problem.Graph, EnergyEquivalents);
        MoneyUnit = MaxPricePerMwh * problem.Stages.Average(stage => stage.Hours) / (gap < 1e-5 ? 1000 : 10);
        var risk =
            problem.Risk.IsNeutral || problem.Graph.ScenarioCount == 1
                ? null
                : problem.Risk with
                {
                    Weight = Math.Min(problem.Risk.Weight, MostWeight),
                };
        (NestedRisk, TotalRisk) = risk?.Kind == RiskKind.Total ? ((RiskMeasure?)null, risk) : (risk, null);
        values =
        [
            .. problem.Stages.Select((stage, t) => stage.Nodes.Select(_ => new CutPool(StateDimension(t))).ToArray()),
        ];

        HasShortTermStorageOnly =
            problem.Stages.Count >= 12
            && problem.Portfolio.Lakes.All(lake =>
                problem
                    .Portfolio.Turbines.Where(one => one.From == lake)
                    .Sum(one => problem.Graph.MaxValueOf(one.MaxMw) * one.UnitsPerMwh)
                    is var rate
                && (
                    rate == 0
                    || problem.Graph.MaxValueOf(problem.Portfolio.Reservoirs[lake].Max)
                        <= 2 * rate * problem.Stages.Average(stage => stage.Hours)
                )
            );

        // Cuts learn slowly in many dimensions, and a stage that follows for certain needs none.
        var glues = problem.Portfolio.Lakes.Count > 2 && !problem.HasIntegers;
        lastWith = new int[problem.Stages.Count];
        for (var (t, columns) = (lastWith.Length - 1, 0); t >= 0; t--)
        {
            columns += problem.ColumnsPerNode(t);
            var joins =
                glues
                && t + 1 < lastWith.Length
                && columns <= MostColumns
                && problem.Stages[t + 1].SuccessorSets.Count == problem.Stages[t].Nodes.Count
                && problem.Stages[t + 1].SuccessorSets.All(fan => fan.Length == 1);
            (lastWith[t], columns) = joins ? (lastWith[t + 1], columns) : (t, problem.ColumnsPerNode(t));
        }
    }

    public Problem Problem { get; }

    public StateLayout Layout { get; }

    public double[] EnergyEquivalents { get; }

    public double MaxPricePerMwh { get; }

    public double MoneyUnit { get; }

    /// <summary>Whether the horizon is long and every storage can be emptied in two stages, so that a state bears on little of it.</summary>
    public bool HasShortTermStorageOnly { get; }

    public RiskMeasure? NestedRisk { get; }

    /// <summary>
    /// CVaR is the best η − E[(η − profit)⁺] / α. So with the profit so far, less η, as one more state, total risk is an expectation like any other.
    /// </summary>
    public RiskMeasure? TotalRisk { get; }

    public CutPool this[int stage, int node] => values[stage][node];

    public int StateDimension(int stage) => Layout.KeysBefore(stage).Length + (TotalRisk is null ? 0 : 1);

    /// <summary>The last stage that is in one program with this.</summary>
    public int LastMergedStage(int stage) => stage < 0 ? stage : lastWith[stage];

    /// <summary>Whether a stage is in one program with the stage before.</summary>
    public bool IsMergedWithPrevious(int stage) => LastMergedStage(stage - 1) >= stage;

    /// <summary>A value well inside the range of a part of the state, if it has one.</summary>
    public double? CorePointOf(int stage, StateKey key) =>
        key.Kind switch
        {
            StateKind.Level => Problem.Graph.MaxValueOf(Problem.Portfolio.Reservoirs[key.Owner].Max, stage - 1, 0) / 2,
            StateKind.Offer => Layout.OfferRanges[key.Owner].MaxMw / 5,
            StateKind.OfferOn or StateKind.RunsForOffer => 0.5,
            StateKind.Online when Problem.CommittedMachines[key.Owner].Commitment.IsContinuous => 0.5,
            _ => null,
        };

    /// <summary>The value of a state before a fan of a stage's nodes.</summary>
    /// <param name="weights">By branch, filled with its probability as the risk measure sees it there.</param>
    /// <param name="planes">By branch, filled with its lowest plane.</param>
    public double ValueBefore(
        int stage,
        Branch[] fan,
        ReadOnlySpan<double> state,
        Span<double> weights,
        Span<Cut> planes
    )
    {
        var room = fan.Length <= 256 ? stackalloc double[2 * fan.Length] : new double[2 * fan.Length];
        Span<double> outcomes = room[..fan.Length],
            probabilities = room[fan.Length..];
        double mean = 0;
        for (var i = 0; i < fan.Length; i++)
        {
            (planes[i], outcomes[i]) = values[stage][fan[i].Node].LowestCutAt(state);
            mean += (weights[i] = probabilities[i] = fan[i].Probability) * outcomes[i];
        }

        return NestedRisk?.Evaluate(outcomes, probabilities, weights) ?? mean;
    }

    /// <summary>The plane that touches that value at the state.</summary>
    public Cut TangentAt(int stage, Branch[] fan, ReadOnlySpan<double> state)
    {
        var (weights, planes) = (new double[fan.Length], new Cut[fan.Length]);
        ValueBefore(stage, fan, state, weights, planes);
        return WeightedSum(planes, weights);
    }

    public static Cut WeightedSum(ReadOnlySpan<Cut> planes, ReadOnlySpan<double> weights)
    {
        var (constant, slopes) = (0.0, new double[planes[0].Slopes.Length]);
        for (var i = 0; i < planes.Length; i++)
        {
            var (weight, own) = (weights[i], planes[i].Slopes);
            constant += weight * planes[i].Constant;
            for (var k = 0; k < slopes.Length; k++)
            {
                slopes[k] += weight * own[k];
            }
        }

        return new Cut(constant, slopes);
    }
}
