using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers.Benders.Nodes;
using HydroDaemon.Planning.Solvers.Benders.Tables;

namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>
/// Turns cuts on the whole state into water values, and into cuts on the levels alone, in the case's currency.
/// </summary>
/// <remarks>
/// A water value is the slope of the future's value in one lake's level. The other parts of the state, such as offers
/// and water in transit, are held at their mean. The lakes' levels are the first parts of every state.
/// </remarks>
/// <param name="evaluation">The forward pass from which the mean states are taken.</param>
internal sealed class BendersWaterValues(FutureValueFunctions futureValues, PolicyEvaluation evaluation)
{
    // A level is valued this share of the lake above itself, so that at a kink it is one more unit that counts.
    private const double LevelOffset = 1e-5;

    // A real day may end this many steps of a table beyond the levels of the few paths that training followed.
    private const double MarginInTableSteps = 1.5;

    // Above this weight a total CVaR counts as pure.
    private const double PureRiskWeight = 0.999;

    // A profit so far that puts any scenario among the worst.
    private const double RuinousProfit = -NodeProgram.ProfitBound / 10;

    private readonly Problem problem = futureValues.Problem;
    private readonly IReadOnlyList<int> lakes = futureValues.Problem.Portfolio.Lakes;

    // By stage, the mean state after it.
    private readonly double[][] meanStates = ComputeMeanStates(evaluation.PathEnds);

    /// <summary>Better values for the first stages than the policy's cuts give, if they have been computed.</summary>
    public LakeSections? Sections { get; set; }

    /// <summary>
    /// The states after a stage for which water values are published: the mean, and each lake at other levels.
    /// </summary>
    public IEnumerable<double[]> PublishedStatesAfter(int stage)
    {
        var levelGrids = Enumerable
            .Range(0, problem.Portfolio.Reservoirs.Count)
            .Select(reservoir => ListLevelsOfInterest(stage, reservoir));
        var points = StageWaterValues.EvaluationPoints(ToReservoirs(meanStates[stage], factor: 1), [.. levelGrids]);
        return points.Select(levels => StateWithLevels(stage, levels));
    }

    /// <summary>By reservoir, the value of one more unit at some levels after one node, not discounted.</summary>
    public double[] ComputeAfterNode(int stage, int node, double[] levels)
    {
        var successors = problem.Stages[stage + 1].SuccessorsOf(node);
        var tangent = futureValues.TangentAt(stage + 1, successors, StateWithLevels(stage, levels));
        var toCurrency = futureValues.MoneyUnit / problem.Stages[stage].Discount;
        return ToReservoirs(tangent.Slopes, toCurrency / MarginalValueOfProfit(tangent));
    }

    /// <summary>The water values and cuts at the end of a stage, not discounted.</summary>
    /// <param name="levelGrids">By reservoir, the levels at which a water value is wanted.</param>
    /// <param name="furtherPoints">Further levels by reservoir, at which only a cut is wanted.</param>
    public StageWaterValues ComputeAfter(
        int stage,
        double[] meanLevels,
        double[][] levelGrids,
        IEnumerable<double[]> furtherPoints
    )
    {
        var points = StageWaterValues.EvaluationPoints(meanLevels, levelGrids).Concat(furtherPoints);
        var tangents = ComputeTangentsInLevels(stage, points);
        var slopes = tangents.ConvertAll(tangent => Divide(tangent.Cut, tangent.MarginalValueOfProfit).Slopes);

        // Cuts are compared with each other, so they must all count money alike: as it counts at the mean levels.
        var atMean = tangents[0].MarginalValueOfProfit;
        var cuts = tangents.Select(tangent => Divide(tangent.Cut, atMean)).DistinctBy(cut => cut.Constant);
        return StageWaterValues.FromSlopes(slopes, levelGrids, [.. cuts]);
    }

    /// <summary>The mean state after a stage, with the lakes at given levels.</summary>
    public double[] StateWithLevels(int stage, double[] levels)
    {
        double[] state = [.. meanStates[stage]];
        var lastBlock = problem.Stages[stage].Blocks.Count - 1;
        foreach (var (index, lake) in lakes.Index())
        {
            var capacity = problem.Graph.MaxValueOf(problem.Portfolio.Reservoirs[lake].MaxLevel, stage, lastBlock);
            state[index] = Math.Min(levels[lake] + (LevelOffset * capacity), (1 - LevelOffset) * capacity);
        }

        // A pure CVaR gives water no value in an ordinary year, so it is valued in the worst.
        if (futureValues.TotalRisk is { Weight: > PureRiskWeight })
        {
            state[^1] = RuinousProfit;
        }

        return state;
    }

    private static double[][] ComputeMeanStates(List<ForwardStep> pathEnds)
    {
        var statesByStage = pathEnds
            .SelectMany(end => end.PathToRoot())
            .GroupBy(step => step.Stage, step => step.OutgoingState);
        return [.. statesByStage.OrderBy(states => states.Key).Select(Clustering.Centroid)];
    }

    private static Cut Divide(Cut cut, double divisor) =>
        new(cut.Constant / divisor, Array.ConvertAll(cut.Slopes, slope => slope / divisor));

    /// <summary>
    /// The levels of a lake's table. A table rests on the cuts of all days after it, so those need the same levels. Before
    /// the first table, only the levels count that lie next to those which the plan reaches.
    /// </summary>
    private double[] ListLevelsOfInterest(int stage, int reservoir)
    {
        var levels = problem.WaterValueLevels(problem.Portfolio.Reservoirs[reservoir], stage);
        if (stage >= problem.CalendarStages[0].Last || levels.Length < 2)
        {
            return levels;
        }

        var steps = evaluation.PathEnds.Select(end => end.PathToRoot().First(step => step.Stage == stage));
        var reached = steps.Select(step => ToReservoirs(step.OutgoingState, factor: 1)[reservoir]).ToList();
        var margin = MarginInTableSteps * (levels[1] - levels[0]);
        return Array.FindAll(levels, level => reached.Min() - margin <= level && level <= reached.Max() + margin);
    }

    /// <summary>The cuts on the levels that touch the future's value at given levels after a stage.</summary>
    private List<LevelTangent> ComputeTangentsInLevels(int stage, IEnumerable<double[]> points)
    {
        if (stage == problem.Stages.Count - 1)
        {
            return
            [
                .. points.Select(levels => new LevelTangent(problem.TerminalCutAt(levels), MarginalValueOfProfit: 1)),
            ];
        }

        var states = points.Select(levels => StateWithLevels(stage, levels)).ToList();
        var tangents =
            Sections is not null && Sections.Covers(stage)
                ? Sections.ComputeTangentsAfter(stage, states)
                : states.ConvertAll(state => futureValues.ExpectedTangentAfter(stage, state));
        return [.. tangents.Zip(states, (tangent, state) => ToLevelTangent(stage, tangent, state))];
    }

    private LevelTangent ToLevelTangent(int stage, Cut tangent, double[] state)
    {
        var toCurrency = futureValues.MoneyUnit / problem.Stages[stage].Discount;
        var value = toCurrency * tangent.ValueAt(state);
        var cut = Cut.ThroughPoint(ToReservoirs(state, factor: 1), value, ToReservoirs(tangent.Slopes, toCurrency));
        return new LevelTangent(cut, MarginalValueOfProfit(tangent));
    }

    /// <summary>
    /// The lakes' entries of a state or of a cut's slopes, by reservoir and times a factor. Intakes get 0.
    /// </summary>
    private double[] ToReservoirs(double[] byStatePart, double factor)
    {
        var byReservoir = new double[problem.Portfolio.Reservoirs.Count];
        foreach (var (index, lake) in lakes.Index())
        {
            byReservoir[lake] = factor * byStatePart[index];
        }

        return byReservoir;
    }

    /// <summary>
    /// What one more unit of profit adds to the objective where a cut touches. Under total risk that is more in a bad
    /// year than in a good one, and slopes must be divided by it to be prices.
    /// </summary>
    private double MarginalValueOfProfit(Cut tangent) =>
        futureValues.TotalRisk is null ? 1 : futureValues.ProfitWeight + Math.Max(0, tangent.Slopes[^1]);

    /// <summary>A cut on the levels by reservoir, and what a unit of profit counts for where it touches.</summary>
    private sealed record LevelTangent(Cut Cut, double MarginalValueOfProfit);
}
