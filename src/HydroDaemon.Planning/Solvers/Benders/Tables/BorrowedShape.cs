namespace HydroDaemon.Planning.Solvers.Benders.Tables;

/// <summary>Lends one node of a lake's section the shape that the value has in all other parts of the state.</summary>
/// <remarks>
/// Cuts that are made with the other lakes at their mean are linear in those lakes, and would let a program empty or fill
/// them at one price. So they get the term
/// <code>C(x) = P(y) − T(y) + g·(x − m),  with y = m + w∘(x − m)</code>
/// Here m is the mean state, P the policy's cuts and T their tangent at m, so P − T is the policy's curvature. The weights
/// w and the tilt g are 0 for the section's own lake, which makes C vanish along that lake.
/// </remarks>
/// <param name="weights">By part of the state, w.</param>
/// <param name="tilt">By part of the state, what is added to the section's slope.</param>
internal sealed class BorrowedShape(CutPool policyCuts, double[] meanState, double[] weights, double[] tilt)
{
    private readonly Cut policyTangent = policyCuts.LowestCutAt(meanState).Cut;

    /// <summary>The tangent of C at a state.</summary>
    public Cut TangentAt(ReadOnlySpan<double> state)
    {
        Span<double> drawnIn = stackalloc double[state.Length];
        var value = 0.0;
        for (var index = 0; index < state.Length; index++)
        {
            var deviation = state[index] - meanState[index];
            drawnIn[index] = meanState[index] + (weights[index] * deviation);
            value += tilt[index] * deviation;
        }

        var policyCut = policyCuts.LowestCutAt(drawnIn);
        value += policyCut.Value - policyTangent.ValueAt(drawnIn);

        var slopes = new double[state.Length];
        for (var index = 0; index < state.Length; index++)
        {
            slopes[index] =
                tilt[index] + (weights[index] * (policyCut.Cut.Slopes[index] - policyTangent.Slopes[index]));
        }

        return new Cut(value - Vectors.Dot(slopes, state), slopes);
    }
}
