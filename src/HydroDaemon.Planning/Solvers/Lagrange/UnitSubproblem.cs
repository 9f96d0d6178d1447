using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers.Descent;

namespace HydroDaemon.Planning.Solvers.Lagrange;

/// <summary>The best times for one unit to be on, by dynamic programming on the tree. A state is on or off, and for how many blocks.</summary>
internal sealed class UnitSubproblem
{
    private readonly BlockTree tree;
    private readonly double[] weights;

    // The states from 0 are on for 1, 2, ... blocks, and those after them off. The last of each kind stands for all longer times.
    private readonly int onStates;
    private readonly int initial;
    private readonly int[] staying;

    // By state, what a switch costs: infinite where it is too early.
    private readonly double[] switching;

    // By node and state after it, the least cost of all that follows.
    private readonly double[] later;
    private readonly int[] states;

    /// <param name="weights">By node, its chance and discount.</param>
    public UnitSubproblem(BlockTree tree, double[] weights, UnitCommitment rules, double hours)
    {
        (this.tree, this.weights, onStates) = (tree, weights, Blocks(rules.MinUpHours));
        var count = onStates + Blocks(rules.DownTimeMemoryHours);
        initial = rules.IsInitiallyOn
            ? Math.Min(onStates, Blocks(rules.InitialHours)) - 1
            : Math.Min(count, onStates + Blocks(rules.InitialHours)) - 1;
        staying = [.. Enumerable.Range(0, count).Select(s => Math.Min(s + 1, (s < onStates ? onStates : count) - 1))];
        switching =
        [
            .. Enumerable
                .Range(0, count)
                .Select(s =>
                    s < onStates
                        ? s == onStates - 1
                            ? 0
                            : double.PositiveInfinity
                        : s - onStates + 1 >= Blocks(rules.MinDownHours)
                            ? rules.StartCostAfter((s - onStates + 1) * hours)
                            : double.PositiveInfinity
                ),
        ];
        (later, states) = (new double[tree.Count * count], new int[tree.Count]);

        int Blocks(double time) => (int)Math.Clamp(Math.Ceiling((time / hours) - 1e-9), 1, 1e8);
    }

    /// <param name="costs">By node, the weighted cost of being on there, against being off.</param>
    /// <param name="on">By node, filled with the best schedule.</param>
    /// <returns>The weighted cost of its starts.</returns>
    public double Solve(double[] costs, bool[] on)
    {
        var (count, starts) = (staying.Length, 0.0);
        Array.Clear(later);
        for (var k = tree.Count - 1; k > 0; k--)
        {
            var own = later.AsSpan(k * count, count);
            var before = later.AsSpan(tree.Parent[k] * count, count);
            var (cost, started, stopped, weight) = (costs[k], costs[k] + own[0], own[onStates], weights[k]);
            for (var s = 0; s < count; s++)
            {
                var (stay, change) =
                    s < onStates
                        ? (cost + own[staying[s]], stopped + switching[s])
                        : (own[staying[s]], started + (weight * switching[s]));
                before[s] += change < stay ? change : stay;
            }
        }

        states[0] = initial;
        for (var k = 1; k < tree.Count; k++)
        {
            var (s, first) = (states[tree.Parent[k]], k * count);
            var changes =
                s < onStates
                    ? later[first + onStates] + switching[s] < costs[k] + later[first + staying[s]]
                    : costs[k] + later[first] + (weights[k] * switching[s]) < later[first + staying[s]];
            states[k] =
                !changes ? staying[s]
                : s < onStates ? onStates
                : 0;
            (on[k], starts) = (states[k] < onStates, starts + (changes ? weights[k] * switching[s] : 0));
        }

        return starts;
    }
}
