using HydroDaemon.Planning.Solvers.Dynamic.Curves;

namespace HydroDaemon.Planning.Solvers.Dynamic;

/// <summary>Stands for one combination of offers in one stage, which leads from one offer state to the next.</summary>
internal sealed class OfferChoice(double[] offerMw, double[] deliveredMw, OfferState next)
{
    /// <summary>The MW of each offer, in the order of <see cref="OfferLayout.OffersKnownIn"/>.</summary>
    public double[] OfferMw => offerMw;

    /// <summary>By reserve product, the MW that must be held in this stage.</summary>
    public double[] DeliveredMw => deliveredMw;

    /// <summary>The state in which the next stage starts.</summary>
    public OfferState Next => next;

    /// <summary>
    /// By successor set of the stage, the value of each start level if this choice is made. An entry is null where no
    /// level is feasible.
    /// </summary>
    public PiecewiseLinear?[] ValueFunctions { get; set; } = [];

    /// <summary>The value of making this choice at a start level, or null if it is infeasible there.</summary>
    public double? ValueAt(int successorSet, double level, double levelTolerance)
    {
        var valueFunction = ValueFunctions[successorSet];
        if (valueFunction is null || !valueFunction.Covers(level, levelTolerance))
        {
            return null;
        }

        return valueFunction.ValueAt(level);
    }
}
