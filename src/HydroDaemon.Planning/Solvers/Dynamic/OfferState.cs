using HydroDaemon.Planning.Solvers.Dynamic.Curves;

namespace HydroDaemon.Planning.Solvers.Dynamic;

/// <summary>
/// Stands for the start of a stage with certain offers carried in from earlier stages. This is the discrete part of
/// the dynamic program's state, and the level is the continuous part.
/// </summary>
internal sealed class OfferState
{
    /// <summary>
    /// A choice must beat an earlier one by this share of its value, so that rounding decides no tie.
    /// </summary>
    private const double RelativeTieTolerance = 1e-12;

    /// <summary>The ways to add the stage's own offers to those carried in.</summary>
    public List<OfferChoice> Choices { get; } = [];

    /// <summary>
    /// By successor set of the stage, the value of each start level under the best choice. An entry is null where no
    /// level is feasible.
    /// </summary>
    public PiecewiseLinear?[] ValueFunctions { get; set; } = [];

    /// <summary>
    /// Finds the best choice at a level, or returns null if none is feasible. In a tie it takes the first, which
    /// offers least.
    /// </summary>
    public OfferChoice? FindBestChoice(int successorSet, double level, double levelTolerance)
    {
        OfferChoice? best = null;
        var bestValue = 0.0;
        foreach (var choice in Choices)
        {
            if (choice.ValueAt(successorSet, level, levelTolerance) is not { } value)
            {
                continue;
            }

            if (best is null || value > bestValue + (RelativeTieTolerance * Math.Abs(bestValue)))
            {
                best = choice;
                bestValue = value;
            }
        }

        return best;
    }
}
