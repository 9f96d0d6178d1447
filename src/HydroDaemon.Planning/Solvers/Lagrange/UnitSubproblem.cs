using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Solvers.Descent;

namespace HydroDaemon.Planning.Solvers.Lagrange;

/// <summary>Finds the cheapest on/off schedule of one unit, by dynamic programming on the tree.</summary>
/// <remarks>
/// <para>
/// This solves one term of the sum (39) in Nowak (1996), section 3. A state says whether the unit is on, and for how
/// many blocks it has been so. The first states stand for 1, 2, … blocks on, up to the minimum up time. The others
/// stand for 1, 2, … blocks off, for as long as that bears on a start. The last of each kind covers all longer times.
/// </para>
/// <para>
/// Let V(k, s) be the lowest cost of all nodes after node k, if the unit leaves k in state s. It is 0 at the leaves.
/// With c the cost of being on, w a node's weight and s′ the state after one more block without switching:
/// <code>
/// s on:   V(k, s) = Σ over children j of min[ c(j) + V(j, s′),  V(j, just stopped) + switchCost(s) ]
/// s off:  V(k, s) = Σ over children j of min[ V(j, s′),  c(j) + V(j, just started) + w(j)·switchCost(s) ]
/// </code>
/// A stop is free, and a start costs according to the time off. A switch that would break a minimum time costs
/// infinitely much. On a tie the unit does not switch.
/// </para>
/// </remarks>
internal sealed class UnitSubproblem
{
    private const int JustStarted = 0;

    // Keeps a time that is a whole number of blocks from being rounded up to one block more.
    private const double RoundingTolerance = 1e-9;

    // Keeps a very long time, such as that of a unit that has always been off, within the range of an int.
    private const double MaxBlocks = 1e8;

    private readonly BlockTree tree;
    private readonly double[] weights;
    private readonly int onStateCount;
    private readonly int stateCount;
    private readonly int initialState;

    // By state: s′, and the cost of switching.
    private readonly int[] stateAfterStaying;
    private readonly double[] switchCosts;

    // V(k, s), at the index k · stateCount + s.
    private readonly double[] costsToGo;

    // By node, the state in which the best schedule leaves it.
    private readonly int[] chosenStates;

    /// <param name="weights">By node, its probability times its discount factor.</param>
    /// <param name="blockHours">The length of every block.</param>
    public UnitSubproblem(BlockTree tree, double[] weights, UnitCommitment commitment, double blockHours)
    {
        this.tree = tree;
        this.weights = weights;
        onStateCount = CountBlocks(commitment.MinUpHours, blockHours);
        stateCount = onStateCount + CountBlocks(commitment.DownTimeMemoryHours, blockHours);

        var initialBlocks = CountBlocks(commitment.InitialHours, blockHours);
        initialState = commitment.IsInitiallyOn ? OnState(initialBlocks) : OffState(initialBlocks);

        stateAfterStaying = new int[stateCount];
        switchCosts = new double[stateCount];
        FillOnStates();
        FillOffStates(commitment, blockHours);

        costsToGo = new double[tree.Count * stateCount];
        chosenStates = new int[tree.Count];
    }

    private int JustStopped => onStateCount;

    /// <summary>Finds the cheapest schedule. One instance must not be used by two threads at once.</summary>
    /// <param name="costsOfBeingOn">By node, how much more being on costs than being off, already weighted.</param>
    /// <param name="schedule">Receives, by node, whether the unit is on.</param>
    /// <returns>The weighted cost of the starts in that schedule.</returns>
    public double Solve(double[] costsOfBeingOn, bool[] schedule)
    {
        ComputeCostsToGo(costsOfBeingOn);
        return TraceBestSchedule(costsOfBeingOn, schedule);
    }

    private static int CountBlocks(double hours, double blockHours) =>
        (int)Math.Clamp(Math.Ceiling((hours / blockHours) - RoundingTolerance), 1, MaxBlocks);

    private int OnState(int blocksOn) => Math.Min(onStateCount, blocksOn) - 1;

    private int OffState(int blocksOff) => Math.Min(stateCount, onStateCount + blocksOff) - 1;

    private bool IsOn(int state) => state < onStateCount;

    private void FillOnStates()
    {
        for (var blocksOn = 1; blocksOn <= onStateCount; blocksOn++)
        {
            var state = OnState(blocksOn);
            var mayStop = blocksOn == onStateCount;
            stateAfterStaying[state] = OnState(blocksOn + 1);
            switchCosts[state] = mayStop ? 0 : double.PositiveInfinity;
        }
    }

    private void FillOffStates(UnitCommitment commitment, double blockHours)
    {
        var minBlocksOff = CountBlocks(commitment.MinDownHours, blockHours);
        for (var blocksOff = 1; blocksOff <= stateCount - onStateCount; blocksOff++)
        {
            var state = OffState(blocksOff);
            var mayStart = blocksOff >= minBlocksOff;
            stateAfterStaying[state] = OffState(blocksOff + 1);
            switchCosts[state] = mayStart ? commitment.StartCostAfter(blocksOff * blockHours) : double.PositiveInfinity;
        }
    }

    /// <summary>Computes V from the leaves up. Each node adds its term to the sum of its parent.</summary>
    private void ComputeCostsToGo(double[] costsOfBeingOn)
    {
        Array.Clear(costsToGo);
        for (var node = tree.Count - 1; node > 0; node--)
        {
            var afterNode = costsToGo.AsSpan(node * stateCount, stateCount);
            var afterParent = costsToGo.AsSpan(tree.Parent[node] * stateCount, stateCount);
            var costOfBeingOn = costsOfBeingOn[node];

            var costAfterStop = afterNode[JustStopped];
            for (var state = 0; state < onStateCount; state++)
            {
                var stayOn = costOfBeingOn + afterNode[stateAfterStaying[state]];
                var stop = costAfterStop + switchCosts[state];
                afterParent[state] += stop < stayOn ? stop : stayOn;
            }

            var costAfterStart = costOfBeingOn + afterNode[JustStarted];
            var weight = weights[node];
            for (var state = onStateCount; state < afterParent.Length; state++)
            {
                var stayOff = afterNode[stateAfterStaying[state]];
                var start = costAfterStart + (weight * switchCosts[state]);
                afterParent[state] += start < stayOff ? start : stayOff;
            }
        }
    }

    /// <summary>Follows the best decisions from the root down, and returns the weighted cost of the starts.</summary>
    private double TraceBestSchedule(double[] costsOfBeingOn, bool[] schedule)
    {
        double startCosts = 0;
        chosenStates[0] = initialState;
        for (var node = 1; node < tree.Count; node++)
        {
            var afterNode = costsToGo.AsSpan(node * stateCount, stateCount);
            var stateBefore = chosenStates[tree.Parent[node]];
            var state = stateAfterStaying[stateBefore];
            if (IsOn(stateBefore))
            {
                if (afterNode[JustStopped] + switchCosts[stateBefore] < costsOfBeingOn[node] + afterNode[state])
                {
                    state = JustStopped;
                }
            }
            else
            {
                var startCost = weights[node] * switchCosts[stateBefore];
                if (costsOfBeingOn[node] + afterNode[JustStarted] + startCost < afterNode[state])
                {
                    state = JustStarted;
                    startCosts += startCost;
                }
            }

            chosenStates[node] = state;
            schedule[node] = IsOn(state);
        }

        return startCosts;
    }
}
