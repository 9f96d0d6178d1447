namespace HydroDaemon.Planning.Solvers.Benders.Tables;

/// <summary>
/// Holds for each lake the future's value along its own level, and joins these sections into one function.
/// </summary>
/// <remarks>
/// Let T(i, x) be the tangent of section i with that lake at its level in x, and m the mean state. At m, the joined
/// tangent has the policy's value, and in each lake the slope of that lake's own section. At any other x, each lake adds
/// its difference D(i) = T(i, x) − T(i, m). The interaction of two lakes appears in the differences of both, so it counts
/// half towards the value. All this is exact for a quadratic function, and for lakes that do not interact.
/// </remarks>
/// <param name="sections">By a lake's place in the state.</param>
/// <param name="meanStates">For each stage that the sections cover, the state after it through which they pass.</param>
internal sealed class LakeSections(
    FutureValueFunctions policyValues,
    IReadOnlyList<FutureValueFunctions> sections,
    IReadOnlyList<double[]> meanStates
)
{
    public bool Covers(int stage) => stage < meanStates.Count;

    /// <summary>The tangents at some states after a stage, which differ from its mean state only in their levels.</summary>
    public List<Cut> ComputeTangentsAfter(int stage, List<double[]> states)
    {
        var meanState = meanStates[stage];
        var sectionTangents = sections.Select(section => section.ExpectedTangentAfter(stage, meanState)).ToList();

        var policyTangent = policyValues.ExpectedTangentAfter(stage, meanState);
        double[] slopes = [.. policyTangent.Slopes];
        foreach (var (lakeIndex, tangent) in sectionTangents.Index())
        {
            slopes[lakeIndex] = tangent.Slopes[lakeIndex];
        }

        var meanTangent = Cut.ThroughPoint(meanState, policyTangent.ValueAt(meanState), slopes);
        var tangents = states.ConvertAll(state => JoinSectionsAt(stage, state, meanTangent, sectionTangents));
        return LiftAboveEachOther(tangents, states);
    }

    /// <summary>Raises each tangent until it undercuts no other at that one's own state, which would hide it.</summary>
    private static List<Cut> LiftAboveEachOther(List<Cut> tangents, List<double[]> states)
    {
        var values = tangents.Zip(states, (tangent, state) => tangent.ValueAt(state)).ToList();
        return tangents.ConvertAll(tangent =>
        {
            var undercut = states.Zip(values, (state, value) => value - tangent.ValueAt(state)).Max();
            return tangent with { Constant = tangent.Constant + undercut };
        });
    }

    /// <param name="sectionTangents">By lake, the tangent of its section at the mean state.</param>
    private Cut JoinSectionsAt(int stage, double[] state, Cut meanTangent, List<Cut> sectionTangents)
    {
        var meanState = meanStates[stage];
        var value = meanTangent.ValueAt(state);
        double[] slopes = [.. meanTangent.Slopes];
        foreach (var (lakeIndex, section) in sections.Index())
        {
            if (state[lakeIndex] == meanState[lakeIndex])
            {
                continue;
            }

            double[] onSection = [.. meanState];
            onSection[lakeIndex] = state[lakeIndex];
            var tangent = section.ExpectedTangentAfter(stage, onSection);
            var difference = FutureValueFunctions.WeightedSum([tangent, sectionTangents[lakeIndex]], [1, -1]);

            value += (difference.ValueAt(onSection) + difference.ValueAt(state)) / 2;
            slopes = [.. slopes.Zip(difference.Slopes, (slope, change) => slope + change)];
        }

        return Cut.ThroughPoint(state, value, slopes);
    }
}
