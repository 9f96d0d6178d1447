using System.Numerics;
using System.Runtime.InteropServices;

namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>A cut, and its value at some state.</summary>
internal readonly record struct EvaluatedCut(Cut Cut, double Value);

/// <summary>The cuts that approximate one node's value from above, as a function of its incoming state.</summary>
/// <remarks>
/// The approximation is Q(x) = min over the cuts k of (a(k) + b(k)·x). Cuts are selected by level-1 dominance
/// (de Matos, Philpott and Finardi, 2015): cut k is kept while it attains that minimum at one or more of the trial
/// points so far. Dropping the others leaves a valid bound, and changes Q at no trial point.
/// </remarks>
/// <param name="dimension">The length of the state.</param>
internal class CutPool(int dimension)
{
    private static readonly int Lanes = Vector<double>.Count;

    private readonly List<Cut> cuts = [];
    private readonly List<VisitedState> visitedStates = [];

    // The cuts again, laid out so that one vector operation evaluates a group of Lanes cuts. Each group has a vector
    // of its constants, followed by a vector of its slopes for each part of the state.
    private Vector<double>[] packedCuts = [];

    public int Count => cuts.Count;

    /// <summary>
    /// Linear functions of the incoming state that must each be at least 0 for the node to be feasible.
    /// </summary>
    public List<Cut> FeasibilityCuts { get; } = [];

    /// <summary>Whether the node has been found infeasible from every state.</summary>
    public bool IsInfeasible { get; set; }

    /// <summary>The cut that is lowest at a state. Among equals it is the oldest.</summary>
    public virtual EvaluatedCut LowestCutAt(ReadOnlySpan<double> state) => FindLowestCut(state);

    private EvaluatedCut FindLowestCut(ReadOnlySpan<double> state)
    {
        var lowestIndex = 0;
        var lowestValue = double.PositiveInfinity;
        var position = 0;
        for (var firstOfGroup = 0; firstOfGroup < cuts.Count; firstOfGroup += Vector<double>.Count)
        {
            var values = packedCuts[position];
            position++;
            foreach (var component in state)
            {
                values += packedCuts[position] * component;
                position++;
            }

            if (!Vector.LessThanAny(values, new Vector<double>(lowestValue)))
            {
                continue;
            }

            for (var lane = 0; lane < Vector<double>.Count; lane++)
            {
                if (values[lane] < lowestValue)
                {
                    lowestIndex = firstOfGroup + lane;
                    lowestValue = values[lane];
                }
            }
        }

        return new EvaluatedCut(cuts[lowestIndex], lowestValue);
    }

    /// <summary>
    /// Adds a cut if it lowers the approximation at its own trial point, and drops the cuts that it dominates.
    /// </summary>
    /// <param name="tolerance">The least improvement that is worth a cut.</param>
    /// <returns>Whether the cut was added.</returns>
    public virtual bool TryAdd(Cut cut, double[] trialState, double tolerance)
    {
        var value = cut.ValueAt(trialState);
        if (cuts.Count > 0 && value > FindLowestCut(trialState).Value - tolerance)
        {
            return false;
        }

        var hasDisplacedAny = TakeOverVisitedStates(cut);
        visitedStates.Add(new VisitedState(trialState) { Lowest = new EvaluatedCut(cut, value) });
        cuts.Add(cut);

        var droppedCount = hasDisplacedAny ? DropDominatedCuts() : 0;
        PackFrom(droppedCount > 0 ? 0 : cuts.Count - 1);
        return true;
    }

    /// <summary>
    /// Makes a new cut the lowest at each earlier trial point where it is, and says whether there was one.
    /// </summary>
    private bool TakeOverVisitedStates(Cut cut)
    {
        var hasDisplacedAny = false;
        foreach (var visited in visitedStates)
        {
            var value = cut.ValueAt(visited.State);
            if (value < visited.Lowest.Value)
            {
                visited.Lowest = new EvaluatedCut(cut, value);
                hasDisplacedAny = true;
            }
        }

        return hasDisplacedAny;
    }

    /// <summary>Drops the cuts that are the lowest at no trial point, and returns their number.</summary>
    private int DropDominatedCuts()
    {
        var inUse = visitedStates.Select(visited => visited.Lowest.Cut).ToHashSet(ReferenceEqualityComparer.Instance);
        return cuts.RemoveAll(cut => !inUse.Contains(cut));
    }

    /// <summary>Writes the cuts from one index on into the packed layout.</summary>
    private void PackFrom(int firstIndex)
    {
        var vectorsPerGroup = dimension + 1;
        var groupCount = (cuts.Count + Lanes - 1) / Lanes;
        if (packedCuts.Length < groupCount * vectorsPerGroup)
        {
            Array.Resize(ref packedCuts, 2 * groupCount * vectorsPerGroup);
        }

        var numbers = MemoryMarshal.Cast<Vector<double>, double>(packedCuts.AsSpan());
        for (var index = firstIndex; index < groupCount * Lanes; index++)
        {
            // The last cut also fills the spare lanes of its group, where it cannot change the minimum.
            var cut = cuts[Math.Min(index, cuts.Count - 1)];
            var (group, lane) = Math.DivRem(index, Lanes);
            var constantPosition = (group * vectorsPerGroup * Lanes) + lane;
            numbers[constantPosition] = cut.Constant;
            for (var component = 0; component < dimension; component++)
            {
                numbers[constantPosition + ((component + 1) * Lanes)] = cut.Slopes[component];
            }
        }
    }

    /// <summary>An earlier trial point, with the cut that is lowest there.</summary>
    private sealed class VisitedState(double[] state)
    {
        public double[] State => state;

        public required EvaluatedCut Lowest { get; set; }
    }
}
