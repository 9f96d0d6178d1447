using System.Collections.Concurrent;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Plans.Figures;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies.Backtests;

namespace HydroDaemon.Planning.Studies;

/// <summary>Estimates the value of the stochastic solution and the expected value of perfect information.</summary>
/// <remarks>
/// The two are defined in Birge and Louveaux, Introduction to Stochastic Programming, chapter 4. Abgottspon compares
/// deterministic and stochastic plans in his chapter 3. With profits taken after <see cref="ViolationCharges"/>:
/// <code>
/// VSS  = E[ profit of the plan − profit of planning again on expected values in each stage ]
/// EVPI = E[ profit when the scenario is known − profit of the plan ]
/// </code>
/// The differences are taken scenario by scenario, so that most of the sampling noise cancels. The planner on the worst
/// case, of his example 5.1, is compared with the plan in the same way as the one on expected values.
/// </remarks>
internal sealed class InformationValueEstimator
{
    // A 95 % confidence interval reaches this many standard errors to each side.
    private const double NormalQuantile975 = 1.96;

    // Penalties that differ by less than this share of the profit differ by the solver's rounding.
    private const double RelativePenaltyTolerance = 1e-5;

    private readonly SolvedPlan solved;
    private readonly SolveOptions options;
    private readonly Simulation simulation;
    private readonly ViolationCharges charges;

    /// <param name="solved">A plan that is neutral to risk.</param>
    /// <param name="maxScenarios">If the graph has more, this many are sampled.</param>
    public InformationValueEstimator(SolvedPlan solved, int maxScenarios, SolveOptions options)
    {
        this.solved = solved;
        this.options = options;
        simulation = new Simulation(
            solved.Problem,
            solved.Policy,
            solved.RandomStreams,
            options.Parallel,
            maxScenarios
        );
        charges = new ViolationCharges(solved.Problem);
    }

    public InformationValue EstimateValues()
    {
        var worstCasePlanner = CreatePlanner(AssumedFuture.WorstCaseOf(solved.Problem.Portfolio));
        var comparisons = CompareOnAllPaths(CreatePlanner(AssumedFuture.ExpectedValues), worstCasePlanner);
        var stochasticSolution = EstimateMean(path => ProfitOfPlan(path) - comparisons[path].Deterministic.Profit);
        var perfectInformation = EstimateMean(path => GainFromForesight(path, comparisons[path].WithForesight));
        var violations = simulation.DistributionOf(path =>
            BreaksMoreLimits(comparisons[path].Deterministic, path) ? 1 : 0
        );

        var expectedProfit = solved.Plan.ExpectedProfit;
        return new InformationValue(
            Plan: expectedProfit,
            Deterministic: expectedProfit - stochasticSolution.Value,
            PerfectForesight: expectedProfit + perfectInformation.Value,
            stochasticSolution,
            perfectInformation,
            DeterministicViolationShare: violations.Mean,
            simulation.Paths.Count,
            simulation.IsSampled,
            SummariseWorstCase(worstCasePlanner.ReplanAlong([]), path => comparisons[path].OnWorstCase)
        );
    }

    private WorstCasePlanning SummariseWorstCase(SinglePathPlan firstPlan, Func<Trajectory, SinglePathPlan> lastPlanOn)
    {
        var leadOfPlan = EstimateMean(path => ProfitOfPlan(path) - lastPlanOn(path).Profit);
        var violations = simulation.DistributionOf(path => BreaksMoreLimits(lastPlanOn(path), path) ? 1 : 0);
        return new WorstCasePlanning(
            ExpectedProfit: solved.Plan.ExpectedProfit - leadOfPlan.Value,
            leadOfPlan,
            AssumedProfit: firstPlan.Profit,
            LowestProfit: simulation.Paths.Min(path => lastPlanOn(path).Profit),
            LowestProfitOfPlan: simulation.Paths.Min(ProfitOfPlan),
            ViolationShare: violations.Mean
        );
    }

    private DeterministicPlanner CreatePlanner(AssumedFuture future)
    {
        // The paths run in parallel, so each plan gets one thread. Those of a live case get a fixed amount of work.
        var optionsPerPlan = options with { Threads = 1, Gap = solved.Problem.IsLive ? null : options.Gap };
        return new DeterministicPlanner(solved.Problem, future, charges, optionsPerPlan);
    }

    private ConcurrentDictionary<Trajectory, OtherPlans> CompareOnAllPaths(
        DeterministicPlanner expectedValuePlanner,
        DeterministicPlanner worstCasePlanner
    )
    {
        var comparisons = new ConcurrentDictionary<Trajectory, OtherPlans>();
        var oneAtATime = Partitioner.Create(simulation.Paths, EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(oneAtATime, options.Parallel, path =>
        {
            var deterministic = expectedValuePlanner.ReplanAlong(path.Nodes);
            var onWorstCase = worstCasePlanner.ReplanAlong(path.Nodes);
            var withForesight = expectedValuePlanner.PlanWithForesight(path.Nodes);
            comparisons[path] = new OtherPlans(deterministic, onWorstCase, withForesight);
        });
        return comparisons;
    }

    private double ProfitOfPlan(Trajectory path) => simulation.ProfitOf(path) - charges.ChargesOn(path, path.Offers);

    private double GainFromForesight(Trajectory path, SinglePathPlan withForesight)
    {
        // The plan may have tried finer offers than the solve on one path, and so may beat it. A planner with foresight
        // could then do just what the plan did, and gains nothing.
        return withForesight.Objective > path.Objective ? withForesight.Profit - ProfitOfPlan(path) : 0;
    }

    private bool BreaksMoreLimits(SinglePathPlan otherPlan, Trajectory path)
    {
        var tolerance = RelativePenaltyTolerance * Math.Abs(solved.Plan.ExpectedProfit);
        return otherPlan.Penalty > simulation.PenaltyOf(path) + tolerance;
    }

    private Estimate EstimateMean(Func<Trajectory, double> figure)
    {
        var distribution = simulation.DistributionOf(figure);
        if (!simulation.IsSampled)
        {
            return new Estimate(distribution.Mean, Error: 0);
        }

        // The distribution's standard deviation divides by n, so the standard error is it over √(n − 1).
        var error = NormalQuantile975 * distribution.StandardDeviation / Math.Sqrt(simulation.Paths.Count - 1);
        return new Estimate(distribution.Mean, error);
    }

    /// <summary>This is what the other planners do in one scenario.</summary>
    private sealed record OtherPlans(
        SinglePathPlan Deterministic,
        SinglePathPlan OnWorstCase,
        SinglePathPlan WithForesight
    );
}
