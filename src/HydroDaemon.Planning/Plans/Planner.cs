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

    internal static Plan Solve(Case planned, SolveOptions options) => Work(planned, null, options).Plan;

    internal static Plan Solve(
        Case planned,
        Knowledge known,
        SolveOptions options,
        GraphShape shape = GraphShape.Lattice
    ) => Work(planned, known, options, shape).Plan;

    /// <param name="known">Null for an explicit case.</param>
    internal static SolvedPlan Work(
        Case planned,
        Knowledge? known,
        SolveOptions options,
        GraphShape shape = GraphShape.Lattice
    ) =>
        Unwrapped(() =>
        {
            var live = known is null ? null : new LiveProblem(planned, known, options.Parallel);
            var problem = live?.On(shape)
                ?? Problem.Of(
                    planned,
                    planned.Outlook as ExplicitOutlook
                        ?? throw new InputException($"'{planned.Name}' is a live case, which is planned from data.")
                );
            var ((solver, notes), seeds) = (
                SolverChoice.For(problem, options.Method),
                new Seeds(planned.Name, live is null ? 0 : planned.Live.Scenarios.Seed)
            );
            var solution = live is null
                ? solver.Solve(problem, options) ?? throw Infeasible(problem, solver, seeds, options)
                : solver.SolveSoft(problem, options);
            var figures = new PlanFigures(problem, solution, seeds, options);
            var plan = figures.ToPlan(
                planned,
                solver.Name,
                options,
                [.. notes, .. live?.Notes ?? []],
                live is null ? null : new LiveFigures(live, problem, solution, figures).ToPlan()
            );
            return new SolvedPlan(plan, problem, solution.Policy, figures.Simulation, seeds, live);
        });

    // What gives way first, once limits may be broken at a price, is what cannot be met. Offers only narrow a plan, so they are left out.
    private static InfeasibleException Infeasible(Problem problem, ISolver solver, Seeds seeds, SolveOptions options)
    {
        var soft = (problem with { Offers = [], Risk = problem.Risk with { Weight = 0 } }).Softened();
        var policy = solver.Solve(soft, options with { Gap = null })?.Policy;
        return new InfeasibleException(
            policy is not null && new Simulation(soft, policy, seeds, options.Parallel).Breaches() is [var first, ..]
                ? $"no plan can meet {first.Limit.Text} in stage {first.Stage}. It is missed by up to {first.Most:0.####} {first.Limit.Unit}."
                : "no plan meets all limits in every scenario, though those that fail are too rare to name. Check the driest and the wettest path."
        );
    }

    /// <summary>Throws the first real failure of work that runs in parallel, and not a bundle of them.</summary>
    internal static T Unwrapped<T>(Func<T> work)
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
