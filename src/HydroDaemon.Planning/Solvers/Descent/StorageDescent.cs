using System.Runtime.CompilerServices;

namespace HydroDaemon.Planning.Solvers.Descent;

/// <summary>Finds the best schedule of one storage on a tree of prices, by Nowak's descent.</summary>
/// <remarks>
/// <para>
/// The source is M. P. Nowak, "A Fast Descent Method for the Hydro Storage Subproblem in Power Generation", IIASA
/// WP-96-109, section 4. He minimises cost, and this class maximises the expected profit:
/// <code>
/// max Σ probability(k) · profit(k, release(k))
/// level(k) = level(parent of k) + inflow(k) − release(k),   with both within their limits.
/// </code>
/// </para>
/// <para>
/// A step moves water between a node k and a set of later nodes that every path from k meets once. The end value at the
/// horizon counts as such a node. If a schedule is not optimal, some step of this kind improves it (his propositions 1
/// to 3). The best set need not be searched for, because each node knows the best <see cref="Margin"/> of one more unit
/// that enters it, and of one unit less (his r̂ and d̂, equations 124 to 127):
/// <code>
/// storeMore(k) = end value(k) + Σ over the children j of moreWater(j),   as far as level(k) may rise
/// moreWater(k) = the better of releaseMore(k) and storeMore(k)
/// </code>
/// and likewise for less. Here releaseMore(k) is what the node's own machines make of one more unit. The schedule is
/// optimal if no node gains by keeping water for later or by taking it from later (his 128 and 129):
/// <code>
/// releaseLess(k) + storeMore(k) ≤ 0   and   releaseMore(k) + storeLess(k) ≤ 0   for every k.
/// </code>
/// </para>
/// <para>
/// Nowak always takes the steepest step in the whole tree. Here the nodes are settled from the leaves up, and one sweep
/// is enough. The best value of a subtree is concave in the water that enters it, and once the subtree is settled, its
/// two margins are the slopes of that function. A step changes the value at exactly such a slope, which by concavity no
/// schedule can beat. So the subtree is still optimal after the step, and only the nodes that changed need new margins.
/// </para>
/// </remarks>
internal sealed class StorageDescent
{
    /// <summary>A step must gain more than this share of the two rates that it weighs, or it may be rounding.</summary>
    private const double RelativeStepTolerance = 1e-12;

    /// <summary>The same for the final check. It is looser, so that rounding cannot fail a settled schedule.</summary>
    private const double RelativeOptimalityTolerance = 1e-9;

    private readonly BlockTree tree;
    private readonly StorageDispatch plant;
    private readonly NodeState[] states;

    /// <summary>The queue of the nodes whose level a step changes. It is kept so that steps allocate nothing.</summary>
    private readonly int[] changedNodes;

    /// <param name="lake">The storage's index among the reservoirs.</param>
    public StorageDescent(Problem problem, BlockTree tree, int lake)
    {
        this.tree = tree;
        plant = new StorageDispatch(problem, tree, lake);
        states = new NodeState[tree.Count];
        changedNodes = new int[tree.Count];
    }

    /// <summary>
    /// Starts from a schedule that meets all limits, and runs a machine only where it must. Returns false if there is
    /// no feasible schedule from that initial level.
    /// </summary>
    public bool TryStartFrom(double level)
    {
        var feasibleLevels = FeasibleLevels.Compute(tree, plant, level);
        if (feasibleLevels is null)
        {
            return false;
        }

        states[BlockTree.Root].Level = level;
        for (var node = 1; node < tree.Count; node++)
        {
            ref readonly var block = ref plant.BlockAt(node);
            var water = states[tree.Parent[node]].Level + block.Inflow;
            var levelIfIdle = water - block.MinSpill;
            var endLevel = Math.Clamp(levelIfIdle, feasibleLevels[node].Min, feasibleLevels[node].Max);
            states[node].Level = endLevel;

            // The smallest release is the minimum spill less all that the pump can lift, so it may be negative.
            states[node].ExtraRelease = Math.Max(0, water - endLevel - block.MinRelease);
        }

        return true;
    }

    /// <summary>Improves the current schedule until it is the best one at the given prices.</summary>
    /// <param name="prices">By node, the price of one MWh, not discounted.</param>
    public void Descend(ReadOnlySpan<double> prices)
    {
        for (var node = tree.Count - 1; node > BlockTree.Root; node--)
        {
            SetPrice(node, prices[node]);
            Settle(node);
        }
    }

    /// <summary>Sets the price of one MWh in a node, and leaves the schedule as it is.</summary>
    public void SetPrice(int node, double price)
    {
        ref var state = ref states[node];
        state.Price = price;
        state.ReleaseCurve = plant.ComputeReleaseCurve(node, price, tree.Probability[node]);
    }

    /// <summary>Computes all margins anew, and checks Nowak's optimality condition in every node.</summary>
    public bool IsOptimal()
    {
        for (var node = tree.Count - 1; node > BlockTree.Root; node--)
        {
            if (UpdateMargins(node).FindLevelChange(RelativeOptimalityTolerance) != 0)
            {
                return false;
            }
        }

        return true;
    }

    public double LevelAfter(int node) => states[node].Level;

    /// <summary>
    /// What one more unit after a node adds to the objective, so discounted and weighted by the node's probability.
    /// Where the later nodes can take no more water, the value of the last unit stands for it. Where they can neither
    /// take more nor spare any, there is no slope, and this gives 0.
    /// </summary>
    public double MarginalValueAfter(int node)
    {
        var (moreWater, lessWater) = SumMarginsAfter(node);
        if (!moreWater.IsBlocked)
        {
            return moreWater.Rate;
        }

        return lessWater.IsBlocked ? 0 : -lessWater.Rate;
    }

    public StorageOperation OperationAt(int node)
    {
        ref readonly var state = ref states[node];
        return plant.ComputeOperation(node, state.Price, state.ExtraRelease, state.Level);
    }

    /// <summary>Computes the expected discounted profit of the current schedule.</summary>
    public double ComputeObjective()
    {
        var objective = 0.0;
        for (var node = 1; node < tree.Count; node++)
        {
            objective += tree.Probability[node] * OperationAt(node).Profit;
        }

        return objective;
    }

    /// <summary>Takes steps from a node until none gains any more. All nodes after it must be settled.</summary>
    private void Settle(int node)
    {
        while (true)
        {
            var levelChange = UpdateMargins(node).FindLevelChange(RelativeStepTolerance);
            if (levelChange == 0)
            {
                return;
            }

            TakeStep(node, levelChange);
        }
    }

    /// <summary>
    /// Changes the level after a node by releasing less or more there. The change passes down the tree, and on each
    /// path the first node for which that is best makes up for it with its own release.
    /// </summary>
    private void TakeStep(int start, double levelChange)
    {
        states[start].ExtraRelease -= levelChange;
        states[start].Level += levelChange;
        changedNodes[0] = start;
        var changedCount = 1;
        for (var next = 0; next < changedCount; next++)
        {
            var parent = changedNodes[next];
            for (var child = tree.FirstChild[parent]; child < tree.FirstChild[parent + 1]; child++)
            {
                ref var state = ref states[child];
                var absorbsChange = levelChange > 0 ? state.AbsorbsMoreWater : state.AbsorbsLessWater;
                if (absorbsChange)
                {
                    state.ExtraRelease += levelChange;
                    UpdateMargins(child);
                }
                else
                {
                    state.Level += levelChange;
                    changedNodes[changedCount] = child;
                    changedCount++;
                }
            }
        }

        // Margins depend on those of the children, so the queue is updated backwards. The caller updates the start.
        for (var index = changedCount - 1; index > 0; index--)
        {
            UpdateMargins(changedNodes[index]);
        }
    }

    /// <summary>Computes a node's four options from its children's margins, and stores its own two margins.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private NodeOptions UpdateMargins(int node)
    {
        ref var state = ref states[node];
        ref readonly var block = ref plant.BlockAt(node);
        var tolerance = plant.WaterTolerance;
        var releaseMore = state.ReleaseCurve.ReleaseMore(state.ExtraRelease, tolerance);
        var releaseLess = state.ReleaseCurve.ReleaseLess(state.ExtraRelease, tolerance);

        var (moreWaterAfter, lessWaterAfter) = SumMarginsAfter(node);
        var storeMore = moreWaterAfter.LimitedTo(block.MaxLevel - state.Level, tolerance);
        var storeLess = lessWaterAfter.LimitedTo(state.Level - block.MinLevel, tolerance);

        state.AbsorbsMoreWater = releaseMore.Rate >= storeMore.Rate;
        state.MoreWater = state.AbsorbsMoreWater ? releaseMore : storeMore;
        state.AbsorbsLessWater = releaseLess.Rate >= storeLess.Rate;
        state.LessWater = state.AbsorbsLessWater ? releaseLess : storeLess;
        return new NodeOptions(releaseMore, releaseLess, storeMore, storeLess);
    }

    /// <summary>
    /// Adds up what a change of the level after a node does to its end value and to all its children.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private WaterMargins SumMarginsAfter(int node)
    {
        var endValue = 0.0;
        if (node != BlockTree.Root)
        {
            ref readonly var block = ref plant.BlockAt(node);
            endValue = tree.Probability[node] * block.Discount * block.EndValue;
        }

        var moreWater = new Margin(endValue, Room: double.PositiveInfinity);
        var lessWater = new Margin(-endValue, Room: double.PositiveInfinity);
        foreach (ref readonly var child in states.AsSpan(tree.FirstChild[node]..tree.FirstChild[node + 1]))
        {
            moreWater = moreWater.TogetherWith(child.MoreWater);
            lessWater = lessWater.TogetherWith(child.LessWater);
        }

        return new WaterMargins(moreWater, lessWater);
    }

    /// <summary>Holds the margins of having one unit of water more, and one less.</summary>
    private readonly record struct WaterMargins(Margin MoreWater, Margin LessWater);

    /// <summary>
    /// Holds the four ways in which a node can change: by its own release, or by the level that it leaves.
    /// </summary>
    private readonly record struct NodeOptions(
        Margin ReleaseMore,
        Margin ReleaseLess,
        Margin StoreMore,
        Margin StoreLess
    )
    {
        /// <summary>
        /// Finds the step that gains, as the change of the node's level (Nowak's equations 130 and 137). It is positive
        /// to keep water for later, negative to take water from later, and 0 if neither gains.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double FindLevelChange(double relativeTolerance)
        {
            if (GainsTogether(StoreMore, ReleaseLess, relativeTolerance))
            {
                return double.MinNative(StoreMore.Room, ReleaseLess.Room);
            }

            if (GainsTogether(StoreLess, ReleaseMore, relativeTolerance))
            {
                return -double.MinNative(StoreLess.Room, ReleaseMore.Room);
            }

            return 0;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static bool GainsTogether(Margin store, Margin release, double relativeTolerance) =>
            store.Rate + release.Rate > relativeTolerance * (Math.Abs(store.Rate) + Math.Abs(release.Rate));
    }

    /// <summary>Holds the schedule and the margins of one node.</summary>
    private struct NodeState
    {
        public double Price;
        public ReleaseCurve ReleaseCurve;

        /// <summary>The level at the end of the node's block.</summary>
        public double Level;

        /// <summary>The net release above <see cref="StorageBlock.MinRelease"/>.</summary>
        public double ExtraRelease;

        /// <summary>The best that this node or later ones can make of one more unit that enters it.</summary>
        public Margin MoreWater;

        /// <summary>The same for one unit less.</summary>
        public Margin LessWater;

        /// <summary>Whether one more unit is best released here rather than passed on. This is Nowak's b.</summary>
        public bool AbsorbsMoreWater;

        /// <summary>Whether one unit less is best made up for by releasing less here.</summary>
        public bool AbsorbsLessWater;
    }
}
