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

    internal static Plan Solve(Case planned, SolveOptions options)
    {
        var outlook = planned.Outlook as ExplicitOutlook ?? throw new InputException($"'{planned.Name}' is a live case, which is planned from data.");
        var (problem, seeds) = (Problem.Of(planned, outlook), new Seeds(planned.Name, 0));
        var (solver, notes) = SolverChoice.For(problem, options.Method);
        return Unwrapped(() =>
        {
            var solution = solver.Solve(problem, options) ?? throw Infeasible(problem, solver, seeds, options);
            return new PlanFigures(problem, solution, seeds, options).ToPlan(planned, solver.Name, options, notes, null);
        });
    }

    internal static Plan Solve(Case planned, Knowledge known, SolveOptions options, GraphShape shape = GraphShape.Lattice) => Unwrapped(() =>
    {
        var live = new LiveProblem(planned, known, options.Parallel);
        var problem = live.On(shape);
        var (solver, notes) = SolverChoice.For(problem, options.Method);
        var solution = solver.Solve(problem, options) ?? throw new InvalidOperationException("A plan with soft limits came out infeasible.");
        var figures = new PlanFigures(problem, solution, new Seeds(planned.Name, planned.Live.Scenarios.Seed), options);
        return figures.ToPlan(planned, solver.Name, options, [.. notes, .. live.Notes], new LiveFigures(live, problem, solution, figures).ToPlan());
    });

    // What gives way first, once limits may be broken at a price, is what cannot be met. Offers only narrow a plan, so they are left out.
    private static InfeasibleException Infeasible(Problem problem, ISolver solver, Seeds seeds, SolveOptions options)
    {
        var soft = (problem with { Offers = [], Risk = problem.Risk with { Weight = 0 } }).Softened();
        var policy = solver.Solve(soft, options with { Gap = null })?.Policy;
        return new InfeasibleException(policy is not null && new Simulation(soft, policy, seeds, options.Parallel).Breaches() is [var first, ..]
            ? $"no plan can meet {first.Limit.Text} in stage {first.Stage}. It is missed by up to {first.Most:0.####} {first.Limit.Unit}."
            : "no plan meets all limits in every scenario, though those that fail are too rare to name. Check the driest and the wettest path.");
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
            ExceptionDispatchInfo.Throw(errors.Flatten().InnerExceptions.MinBy(error => error is OperationCanceledException)!);
            throw;
        }
    }
}
