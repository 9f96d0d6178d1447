using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Benders;
using HydroDaemon.Planning.Solvers.Extensive;

namespace HydroDaemon.Tests.Solvers;

/// <summary>An objective above its bound shows a fault of the solver, and must never pass as a closed gap.</summary>
public class BoundCheckTests
{
    // The 100 MWh in the lake are all sold in the second stage, for 5,000.
    private const string Lake = """
        horizon: {stageHours: [10, 10]}
        reservoirs: {lake: {max: 100, initial: 100}}
        turbines: {unit: {from: lake, maxMw: 10}}
        zones: {market: {price: [20, 50]}}
        """;

    private const double Optimum = 100 * 50;

    private readonly Problem problem = ReadProblem();

    [Fact]
    public void A_cut_that_underrates_the_future_is_a_fault()
    {
        // This cut claims that the second stage earns no more than 30 for each MWh, so the bound falls to 3,000.
        var futureValues = new FutureValueFunctions(problem, SolveOptions.DefaultGap);
        var wrongCut = new Cut(0, [30 / futureValues.MoneyUnit]);
        futureValues[1, 0].TryAdd(wrongCut, trialState: [100], tolerance: 0);

        var fault = Assert.Throws<InvalidOperationException>(() =>
            new BendersSolver().Train(futureValues, new SolveOptions())
        );

        Assert.Contains("objective of 5,000.00 ± 0.00, above its own bound of 3,000.00", fault.Message);
    }

    [Fact]
    public void Without_that_cut_objective_and_bound_meet()
    {
        var solution = new BendersSolver().Solve(problem, new SolveOptions())!;

        Assert.Equal(Optimum, solution.Objective, precision: 3);
        Assert.Equal(Optimum, solution.Bound!.Value, precision: 3);
    }

    // The tolerance is 0.001 % of the bound of 5,000 and of the 1,000 that 1 MW could earn, which makes 0.06.
    [Theory]
    [InlineData(0.05, 0)]
    [InlineData(20, 10)]
    public void A_crossing_within_rounding_and_sampling_error_is_reported_as_computed(double excess, double error)
    {
        var verified = BoundCheck.Verify(CreateSolution(excess, error), problem, "any");

        Assert.Equal(Optimum + excess, verified.Objective);
        Assert.Equal(Optimum, verified.Bound);
    }

    [Theory]
    [InlineData(0.07, 0)]
    [InlineData(21, 10)]
    public void A_larger_crossing_is_a_fault(double excess, double error)
    {
        var solution = CreateSolution(excess, error);

        Assert.Throws<InvalidOperationException>(() => BoundCheck.Verify(solution, problem, "any"));
    }

    private static Problem ReadProblem()
    {
        var planningCase = Case.Parse(Lake, "lake.yaml");
        return Problem.FromExplicitCase(planningCase, (ExplicitHorizon)planningCase.Horizon);
    }

    private Solution CreateSolution(double excess, double error) =>
        new ExtensiveSolver().Solve(problem, new SolveOptions())! with
        {
            Objective = Optimum + excess,
            Error = error,
            Bound = Optimum,
        };
}
