using System.Collections.Concurrent;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Studies;

/// <summary>Expected profits without regard to risk, and their differences (Abgottspon, chapter 3).</summary>
/// <param name="Deterministic">Of a planner who takes the expected future for certain, and plans again in each stage.</param>
/// <param name="StochasticSolution">What the plan earns more than that.</param>
/// <param name="PerfectInformation">What knowing the scenario would earn more than the plan.</param>
/// <param name="DeterministicBreaches">The share of scenarios in which that planner breaks a limit that the plan keeps.</param>
internal sealed record InformationValue(
    double Plan,
    double Deterministic,
    double PerfectForesight,
    Estimate StochasticSolution,
    Estimate PerfectInformation,
    double DeterministicBreaches,
    int Scenarios,
    bool IsSampled
)
{
    /// <param name="solved">A plan that is neutral to risk.</param>
    /// <param name="most">How many scenarios to follow, if there are more.</param>
    public static InformationValue Compute(SolvedPlan solved, int most, SolveOptions options) =>
        Planner.UnwrapParallelErrors(() =>
        {
            var run = new Simulation(solved.Problem, solved.Policy, solved.RandomStreams, options.Parallel, most);
            var planner = new ExpectedValuePlanner(
                solved.Problem,
                options with
                {
                    Threads = 1,
                    Gap = solved.Problem.IsLive ? null : options.Gap,
                }
            );
            var others =
                new ConcurrentDictionary<
                    Trajectory,
                    (ExpectedValuePlanner.Result Mean, ExpectedValuePlanner.Result Known)
                >();
            Parallel.ForEach(
                Partitioner.Create(run.Paths, EnumerablePartitionerOptions.NoBuffering),
                options.Parallel,
                path => others[path] = (planner.ReplanAlong(path.Nodes), planner.PlanWithForesight(path.Nodes))
            );

            // The solver's own offers may be finer than those tried on one path, and the plan is one way to run that path.
            var gain = Difference(path => Own(path) - others[path].Mean.Profit);
            var loss = Difference(path =>
                others[path].Known.Objective > path.Objective ? others[path].Known.Profit - Own(path) : 0
            );
            var mean = solved.Plan.ExpectedProfit;
            return new InformationValue(
                mean,
                mean - gain.Value,
                mean + loss.Value,
                gain,
                loss,
                run.DistributionOf(path =>
                    others[path].Mean.Penalty > run.PenaltyOf(path) + (1e-5 * Math.Abs(mean)) ? 1 : 0
                ).Mean,
                run.Paths.Count,
                run.IsSampled
            );

            double Own(Trajectory path) => run.ProfitOf(path) - planner.ViolationCharges(path, path.Offers);

            Estimate Difference(Func<Trajectory, double> figure) =>
                run.DistributionOf(figure) is var outcomes && run.IsSampled
                    ? new(outcomes.Mean, 1.96 * outcomes.StandardDeviation / Math.Sqrt(run.Paths.Count - 1))
                    : new(outcomes.Mean, 0);
        });
}

/// <param name="Error">Half the 95 % confidence interval of a sample.</param>
internal sealed record Estimate(double Value, double Error);
