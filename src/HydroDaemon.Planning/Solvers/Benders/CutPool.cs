using System.Numerics;

namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>
/// What is known of one node's value as a function of the state before it: planes from above, and half-spaces outside which it is infeasible.
/// A plane is kept while it is the lowest at one of the states that were tried (level-1 dominance).
/// </summary>
internal sealed class CutPool(int dimensions)
{
    private readonly List<Cut> planes = [];
    private readonly List<Trial> trials = [];

    // The planes again, as vectors: the constants of some, then each of their slopes.
    private Vector<double>[] packed = [];

    public int Count => planes.Count;

    /// <summary>Each must be at least 0.</summary>
    public List<Cut> FeasibilityCuts { get; } = [];

    public bool IsInfeasible { get; set; }

    public (Cut Plane, double Value) LowestCutAt(ReadOnlySpan<double> state)
    {
        var (best, least) = (0, double.PositiveInfinity);
        for (int group = 0, k = 0; group * Vector<double>.Count < planes.Count; group++)
        {
            var sum = packed[k++];
            foreach (var x in state)
            {
                sum += packed[k++] * x;
            }

            for (var i = 0; i < Vector<double>.Count && Vector.LessThanAny(sum, new Vector<double>(least)); i++)
            {
                (best, least) = sum[i] < least ? ((group * Vector<double>.Count) + i, sum[i]) : (best, least);
            }
        }

        return (planes[best], least);
    }

    /// <returns>Whether the plane told anything new at the state from which it comes.</returns>
    public bool TryAdd(Cut plane, double[] state, double tolerance)
    {
        var value = plane.ValueAt(state);
        if (planes.Count > 0 && value > LowestCutAt(state).Value - tolerance)
        {
            return false;
        }

        var lost = false;
        foreach (var trial in trials)
        {
            if (plane.ValueAt(trial.State) is var lower && lower < trial.Value)
            {
                (trial.Value, trial.Plane, lost) = (lower, plane, true);
            }
        }

        trials.Add(new Trial(state) { Value = value, Plane = plane });
        planes.Add(plane);
        var useful = lost ? trials.Select(trial => trial.Plane).ToHashSet(ReferenceEqualityComparer.Instance) : null;
        Pack(useful is not null && planes.RemoveAll(one => !useful.Contains(one)) > 0 ? 0 : planes.Count - 1);
        return true;
    }

    private void Pack(int from)
    {
        var (lanes, height) = (Vector<double>.Count, dimensions + 1);
        var groups = (planes.Count + lanes - 1) / lanes;
        if (packed.Length < groups * height)
        {
            Array.Resize(ref packed, 2 * groups * height);
        }

        var numbers = System.Runtime.InteropServices.MemoryMarshal.Cast<Vector<double>, double>(packed.AsSpan());
        for (var p = from; p < groups * lanes; p++)
        {
            // The last plane fills the rest of its vector.
            var (plane, first) = (planes[Math.Min(p, planes.Count - 1)], (p / lanes * height * lanes) + (p % lanes));
            numbers[first] = plane.Constant;
            for (var i = 0; i < dimensions; i++)
            {
                numbers[first + ((i + 1) * lanes)] = plane.Slopes[i];
            }
        }
    }

    private sealed class Trial(double[] state)
    {
        public double[] State => state;

        public required double Value { get; set; }

        public required Cut Plane { get; set; }
    }
}
