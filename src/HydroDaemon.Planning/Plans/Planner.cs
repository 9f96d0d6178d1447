using System.Runtime.ExceptionServices;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Plans;

/// <summary>The planning function. It has no clock, no input or output, and no hidden randomness.</summary>
public static class Planner
{
    /// <summary>Plans an explicit case with the method that suits it.</summary>
    /// <exception cref="InputException">The case is a live one, or no method can solve it.</exception>
    /// <exception cref="InfeasibleException">The case's limits cannot be met.</exception>
    public static Plan Solve(Case planned) => Solve(planned, new SolveOptions());

    internal static Plan Solve(Case planningCase, SolveOptions options) =>
        SolveWithPolicy(planningCase, null, options).Plan;

    internal static Plan Solve(
        Case planningCase,
        PlanningInputs inputs,
        SolveOptions options,
        GraphShape shape = GraphShape.Lattice
    ) => SolveWithPolicy(planningCase, inputs, options, shape).Plan;

    /// <param name="inputs">Null for an explicit case.</param>
    internal static SolvedPlan SolveWithPolicy(
        Case planningCase,
        PlanningInputs? inputs,
        SolveOptions options,
        GraphShape shape = GraphShape.Lattice
    ) =>
        UnwrapParallelErrors(() =>
        {
            var live = inputs is null ? null : new LiveProblem(planningCase, inputs, options.Parallel);
            var problem = live?.ToProblem(shape)
                ?? Problem.FromExplicitCase(
                    planningCase,
                    planningCase.Horizon as ExplicitHorizon
                        ?? throw new InputException(
                            $"'{planningCase.Name}' is a live case, which is planned from data."
                        )
                );
            var ((solver, notes), seeds) = (
                SolverChoice.Choose(problem, options.Method),
                new RandomStreams(planningCase.Name, live is null ? 0 : planningCase.Live.Scenarios.Seed)
            );
            var solution = live is null
                ? solver.Solve(problem, options) ?? throw Infeasible(problem, solver, seeds, options)
                : solver.SolveWithSoftLimits(problem, options);
            var figures = new PlanFigures(problem, solution, seeds, options);
            var plan = figures.ToPlan(
                planningCase,
                solver.Name,
                options,
                [.. notes, .. live?.Notes ?? []],
                live is null ? null : new LiveFigures(live, problem, solution, figures).ToPlan()
            );
            return new SolvedPlan(plan, problem, solution.Policy, figures.Simulation, seeds, live);
        });

    // What gives way first, once limits may be broken at a price, is what cannot be met. Offers only narrow a plan, so they are left out.
    private static InfeasibleException Infeasible(
        Problem problem,
        ISolver solver,
        RandomStreams seeds,
        SolveOptions options
    )
    {
        var soft = (problem with { Offers = [], Risk = problem.Risk with { Weight = 0 } }).WithSoftLimits();
        var policy = solver.Solve(soft, options with { Gap = null })?.Policy;
        return new InfeasibleException(
            policy is not null
            && new Simulation(soft, policy, seeds, options.Parallel).FindViolations() is [var first, ..]
                ? $"no plan can meet {first.Limit.Description} in stage {first.Stage}. It is missed by up to {first.Most:0.####} {first.Limit.Unit}."
                : "no plan meets all limits in every scenario, though those that fail are too rare to name. Check the driest and the wettest path."
        );
    }

    /// <summary>Throws the first real failure of work that runs in parallel, and not a bundle of them.</summary>
    internal static T UnwrapParallelErrors<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(
                errors.Flatten().InnerExceptions.MinBy(error => error is OperationCanceledException)!
            );
            throw;
        }
    }
}
