using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>
/// The value of what is still to come, from above. Planes belong to the nodes of the graph, so every node that can be followed by one
/// shares them (Epe 1.3.3). Values are discounted to the start, and counted in <see cref="Unit"/>.
/// </summary>
internal sealed class Futures
{
    // A pure CVaR would leave the good scenarios undecided.
    private const double MostWeight = 1 - 1e-7;

    private const int MostColumns = 20_000;

    private readonly NodeValue[][] values;
    private readonly int[] lastWith;

    public Futures(Problem problem, double gap)
    {
        (Problem, Layout, MwhPerUnit) = (problem, new StateLayout(problem), problem.Portfolio.MwhPerUnit());
        DearestMwh = Penalties.DearestMwh(problem.Portfolio, problem.Graph, MwhPerUnit);
        Unit = DearestMwh * problem.Stages.Average(stage => stage.Hours) / (gap < 1e-5 ? 1000 : 10);
        var risk =
            problem.Risk.IsNeutral || problem.Graph.Scenarios == 1
                ? null
                : problem.Risk with
                {
                    Weight = Math.Min(problem.Risk.Weight, MostWeight),
                };
        (Nested, Total) = risk?.Kind == RiskKind.Total ? ((Risk?)null, risk) : (risk, null);
        values =
        [
            .. problem.Stages.Select((stage, t) => stage.Nodes.Select(_ => new NodeValue(Dimensions(t))).ToArray()),
        ];

        ForgetsSoon =
            problem.Stages.Count >= 12
            && problem.Portfolio.Lakes.All(lake =>
                problem
                    .Portfolio.Turbines.Where(one => one.From == lake)
                    .Sum(one => problem.Graph.Highest(one.MaxMw) * one.UnitsPerMwh)
                    is var rate
                && (
                    rate == 0
                    || problem.Graph.Highest(problem.Portfolio.Reservoirs[lake].Max)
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
                && problem.Stages[t + 1].Fans.Count == problem.Stages[t].Nodes.Count
                && problem.Stages[t + 1].Fans.All(fan => fan.Length == 1);
            (lastWith[t], columns) = joins ? (lastWith[t + 1], columns) : (t, problem.ColumnsPerNode(t));
        }
    }

    public Problem Problem { get; }

    public StateLayout Layout { get; }

    public double[] MwhPerUnit { get; }

    public double DearestMwh { get; }

    public double Unit { get; }

    /// <summary>Whether the horizon is long and every storage can be emptied in two stages, so that a state bears on little of it.</summary>
    public bool ForgetsSoon { get; }

    public Risk? Nested { get; }

    /// <summary>
    /// CVaR is the best η − E[(η − profit)⁺] / α. So with the profit so far, less η, as one more state, total risk is an expectation like any other.
    /// </summary>
    public Risk? Total { get; }

    public NodeValue this[int stage, int node] => values[stage][node];

    public int Dimensions(int stage) => Layout.Before(stage).Length + (Total is null ? 0 : 1);

    /// <summary>The last stage that is in one program with this.</summary>
    public int LastWith(int stage) => stage < 0 ? stage : lastWith[stage];

    /// <summary>Whether a stage is in one program with the stage before.</summary>
    public bool IsGlued(int stage) => LastWith(stage - 1) >= stage;

    /// <summary>A value well inside the range of a part of the state, if it has one.</summary>
    public double? Middle(int stage, StateKey key) =>
        key.Kind switch
        {
            StateKind.Level => Problem.Graph.Highest(Problem.Portfolio.Reservoirs[key.Owner].Max, stage - 1, 0) / 2,
            StateKind.Offer => Layout.Sizes[key.Owner].Most / 5,
            StateKind.On or StateKind.Runs => 0.5,
            StateKind.Online when Problem.Committed[key.Owner].Rules.IsContinuous => 0.5,
            _ => null,
        };

    /// <summary>The value of a state before a fan of a stage's nodes.</summary>
    /// <param name="weights">By branch, filled with its probability as the risk measure sees it there.</param>
    /// <param name="planes">By branch, filled with its lowest plane.</param>
    public double Before(int stage, Branch[] fan, ReadOnlySpan<double> state, Span<double> weights, Span<Cut> planes)
    {
        var room = fan.Length <= 256 ? stackalloc double[2 * fan.Length] : new double[2 * fan.Length];
        Span<double> outcomes = room[..fan.Length],
            probabilities = room[fan.Length..];
        double mean = 0;
        for (var i = 0; i < fan.Length; i++)
        {
            (planes[i], outcomes[i]) = values[stage][fan[i].Node].At(state);
            mean += (weights[i] = probabilities[i] = fan[i].Probability) * outcomes[i];
        }

        return Nested?.Measure(outcomes, probabilities, weights) ?? mean;
    }

    /// <summary>The plane that touches that value at the state.</summary>
    public Cut Tangent(int stage, Branch[] fan, ReadOnlySpan<double> state)
    {
        var (weights, planes) = (new double[fan.Length], new Cut[fan.Length]);
        Before(stage, fan, state, weights, planes);
        return Blend(planes, weights);
    }

    public static Cut Blend(ReadOnlySpan<Cut> planes, ReadOnlySpan<double> weights)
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
