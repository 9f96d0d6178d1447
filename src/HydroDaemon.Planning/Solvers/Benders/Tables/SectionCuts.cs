namespace HydroDaemon.Planning.Solvers.Benders.Tables;

/// <summary>One node's value in a lake's section: its own cuts, plus a <see cref="BorrowedShape"/>.</summary>
/// <param name="lakeIndex">The place of the section's lake in the state.</param>
internal sealed class SectionCuts(int dimension, int lakeIndex) : CutPool(dimension)
{
    // A cut elsewhere than along the lake must change the lake's water value by this share to be kept. Otherwise it would
    // only bring in the policy's errors in the other lakes.
    private const double MinSlopeChange = 0.01;

    private readonly List<double[]> statesAlongLake = [];

    /// <summary>The cuts that were made along the lake, from which its table is read.</summary>
    public CutPool AlongLake { get; } = new(dimension);

    /// <summary>It is set once the cuts along the lake have been made. All later cuts lie elsewhere.</summary>
    public BorrowedShape? Shape { get; set; }

    public override EvaluatedCut LowestCutAt(ReadOnlySpan<double> state)
    {
        var own = base.LowestCutAt(state);
        if (Shape is null)
        {
            return own;
        }

        var cut = FutureValueFunctions.WeightedSum([own.Cut, Shape.TangentAt(state)], [1, 1]);
        return new EvaluatedCut(cut, cut.ValueAt(state));
    }

    public override bool TryAdd(Cut cut, double[] trialState, double tolerance)
    {
        if (Shape is null)
        {
            statesAlongLake.Add(trialState);
            AlongLake.TryAdd(cut, trialState, tolerance);
            return base.TryAdd(cut, trialState, tolerance);
        }

        var slopeSoFar = base.LowestCutAt(trialState).Cut.Slopes[lakeIndex];
        if (Math.Abs(cut.Slopes[lakeIndex] - slopeSoFar) <= MinSlopeChange * Math.Abs(slopeSoFar))
        {
            return false;
        }

        // The shape is added to every cut later, so it is taken out here. What remains must hide no cut along the lake.
        var own = FutureValueFunctions.WeightedSum([cut, Shape.TangentAt(trialState)], [1, -1]);
        var undercut = statesAlongLake.Max(state => AlongLake.LowestCutAt(state).Value - own.ValueAt(state));
        return base.TryAdd(own with { Constant = own.Constant + Math.Max(0, undercut) }, trialState, tolerance);
    }
}
