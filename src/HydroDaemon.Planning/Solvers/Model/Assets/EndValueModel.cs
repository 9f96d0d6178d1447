using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Solvers.Linear;

namespace HydroDaemon.Planning.Solvers.Model.Assets;

/// <summary>Takes off what the water at the horizon earns less where an end value falls with the filling.</summary>
/// <remarks>
/// The level, and the water on its way to the lake, have earned the end value of the lowest units. Each step k of the
/// <see cref="EndValueDecline"/> has a column x[k] for the water that lies in it, which costs the step's drop:
/// <code>
/// level + in transit − Σ x[k] ≤ start of the first step,   0 ≤ x[k] ≤ width of step k
/// </code>
/// The drops rise, so the steps fill in order.
/// </remarks>
internal static class EndValueModel
{
    /// <param name="state">The columns of the state at the horizon.</param>
    public static void AddDeclines(StateLayout layout, SparseProgram program, Dictionary<StateKey, int> state)
    {
        var keys = layout.KeysBefore(layout.Problem.Stages.Count);
        foreach (var (lake, reservoir) in layout.Problem.Portfolio.Reservoirs.Index())
        {
            if (reservoir.EndValueDecline is { } decline)
            {
                var water = keys.Where(key => key.Owner == lake && key.Kind is StateKind.Level or StateKind.InTransit);
                AddDecline(program, decline, [.. water.Select(key => (state[key], 1.0))]);
            }
        }
    }

    private static void AddDecline(SparseProgram program, EndValueDecline decline, Term[] water)
    {
        var row = program.AddAtMost(water, decline.Levels[0]);
        foreach (var (step, drop) in decline.Drops.Index())
        {
            var waterInStep = program.AddColumn(0, decline.WidthOf(step), profit: -drop);
            program.AddCoefficient(row, waterInStep, -1);
        }
    }
}
