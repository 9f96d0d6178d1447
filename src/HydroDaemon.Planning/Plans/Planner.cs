using System.Runtime.ExceptionServices;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Plans.Figures;
using HydroDaemon.Planning.Plans.Heads;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Plans;

/// <summary>
/// The planner turns a case, and what is known at an instant, into a plan. It is a pure function: it has no clock, no
/// input or output, and no hidden randomness.
/// </summary>
public static class Planner
{
    // Only a live case has a setting for its seed.
    private const int ExplicitCaseSeed = 0;

    /// <summary>Plans an explicit case with the method that suits it.</summary>
    /// <param name="planned">The case to plan.</param>
    /// <exception cref="InputException">The case is a live one, or no method can solve it.</exception>
    /// <exception cref="InfeasibleException">The case's limits cannot be met.</exception>
    public static Plan Solve(Case planned) => Solve(planned, new SolveOptions());

    /// <summary>Plans an explicit case.</summary>
    internal static Plan Solve(Case planningCase, SolveOptions options) =>
        SolveWithPolicy(planningCase, inputs: null, options).Plan;

    /// <summary>Plans a live case from what is known at an instant.</summary>
    internal static Plan Solve(
        Case planningCase,
        PlanningInputs inputs,
        SolveOptions options,
        GraphShape shape = GraphShape.Lattice
    ) => SolveWithPolicy(planningCase, inputs, options, shape).Plan;

    /// <summary>Plans a case of either kind, and returns the plan with the problem and the policy behind it.</summary>
    /// <param name="inputs">What is known of a live case, or null for an explicit one.</param>
    internal static SolvedPlan SolveWithPolicy(
        Case planningCase,
        PlanningInputs? inputs,
        SolveOptions options,
        GraphShape shape = GraphShape.Lattice
    )
    {
        if (inputs is null)
        {
            return UnwrapParallelErrors(() => SolveExplicitCase(planningCase, options));
        }

        return UnwrapParallelErrors(() => SolveLiveCase(planningCase, inputs, options, shape));
    }

    /// <summary>
    /// Runs work that has parallel loops. If they fail, it throws the first real failure in place of an
    /// <see cref="AggregateException"/>, and a cancellation only if there is no other.
    /// </summary>
    internal static T UnwrapParallelErrors<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (AggregateException aggregate)
        {
            var errors = aggregate.Flatten().InnerExceptions;
            var cause = errors.FirstOrDefault(error => error is not OperationCanceledException) ?? errors[0];
            ExceptionDispatchInfo.Throw(cause);
            throw;
        }
    }

    private static SolvedPlan SolveExplicitCase(Case planningCase, SolveOptions options)
    {
        if (planningCase.Horizon is not ExplicitHorizon horizon)
        {
            throw new InputException($"'{planningCase.Name}' is a live case, which is planned from data.");
        }

        var problem = Problem.FromExplicitCase(planningCase, horizon);
        var (solver, solverNotes) = SolverChoice.Choose(problem, options.Method);
        var randomStreams = new RandomStreams(planningCase.Name, ExplicitCaseSeed);
        var solved = new HeadIteration(solver, randomStreams, options).Solve(problem);
        if (solved is null)
        {
            throw new InfeasibleException(ExplainInfeasibility(problem, solver, randomStreams, options));
        }

        var figures = new PlanFigures(solved, options);
        var plan = figures.ToPlan(planningCase, solver.Name, options, [.. solverNotes, .. solved.Notes], live: null);
        return new SolvedPlan(
            plan,
            solved.Problem,
            solved.Solution.Policy,
            figures.Simulation,
            randomStreams,
            Live: null
        );
    }

    private static SolvedPlan SolveLiveCase(
        Case planningCase,
        PlanningInputs inputs,
        SolveOptions options,
        GraphShape shape
    )
    {
        var mustUnroll = options.Method == SolverChoice.Extensive.Name;
        var live = new LiveProblem(planningCase, inputs, options.Parallel, mustUnroll);
        var problem = live.ToProblem(shape);
        var (solver, solverNotes) = SolverChoice.Choose(problem, options.Method);
        var randomStreams = new RandomStreams(planningCase.Name, planningCase.Live.Scenarios.Seed);
        var solved = new HeadIteration(solver, randomStreams, options).SolveWithSoftLimits(problem);
        var solution = solved.Solution;
        problem = solved.Problem;
        live.Notes.AddRange(solved.Notes);

        var figures = new PlanFigures(solved, options);
        var livePlan = new LiveFigures(live, problem, solution, figures).ToPlan(shape, options.Parallel);
        var plan = figures.ToPlan(planningCase, solver.Name, options, [.. solverNotes, .. live.Notes], livePlan);
        return new SolvedPlan(plan, problem, solution.Policy, figures.Simulation, randomStreams, live);
    }

    /// <summary>
    /// Names the limit that cannot be met: the first to give way when limits may be violated at a penalty.
    /// </summary>
    private static string ExplainInfeasibility(
        Problem problem,
        ISolver solver,
        RandomStreams randomStreams,
        SolveOptions options
    )
    {
        // Offers only narrow a plan, and the attitude to risk has no bearing on what is feasible, so both are left out.
        var riskNeutral = problem.Risk with { Weight = 0 };
        var simplified = problem with { Offers = [], Risk = riskNeutral };
        var softProblem = simplified.WithSoftLimits();
        var solution = solver.Solve(softProblem, options with { Gap = null });
        if (solution is not null)
        {
            var simulation = new Simulation(softProblem, solution.Policy, randomStreams, options.Parallel);
            if (simulation.FindViolations() is [var first, ..])
            {
                return $"no plan can meet {first.Limit.Description} in stage {first.FirstStage}. "
                    + $"It is missed by up to {first.MaxAmount:0.####} {first.Limit.Unit}.";
            }
        }

        return "no plan meets all limits in every scenario, though those that fail are too rare to name. "
            + "Check the driest and the wettest path.";
    }
}
