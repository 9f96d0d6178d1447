using HydroDaemon.Planning.Solvers.Descent;

namespace HydroDaemon.Planning.Solvers.Lagrange;

/// <summary>The dual function at some multipliers, with what the units and storages choose to do at them.</summary>
/// <param name="DualValue">A lower bound on the expected cost of every feasible schedule.</param>
/// <param name="Subgradient">
/// The unmet demand by node, followed by the missing reserve by node, in MW. A surplus is negative.
/// </param>
/// <param name="IsOnByUnit">By unit and node, whether it is on.</param>
/// <param name="StorageMw">By node, the storages' output less their consumption.</param>
internal sealed record DualEvaluation(double DualValue, double[] Subgradient, bool[][] IsOnByUnit, double[] StorageMw);

/// <summary>
/// The unit commitment problem in which demand and spinning reserve need not be met, but have a price in every node.
/// </summary>
/// <remarks>
/// <para>
/// After Nowak, "A Fast Descent Method for the Hydro Storage Subproblem in Power Generation" (1996), sections 2 and 3.
/// Only two constraints tie the plants together: the demand d (his equation 27) and the spinning reserve r (28).
/// With a price λ of power and a price μ ≥ 0 of reserve in each node k, the dual function (29 to 31) is
/// <code>
/// D(λ, μ) = min of  start costs + Σ over k of weight(k) · hours · [ running cost(k)
///                                   + λ(k) · (d(k) − generation(k) − storage output(k))
///                                   + μ(k) · (r(k) − idle spinning capacity(k)) ]
/// </code>
/// The minimum falls apart (39 to 41) into a <see cref="UnitSubproblem"/> for each committed unit and a
/// <see cref="StorageDescent"/> for each storage. The factors of λ and μ, at the minimum, are a subgradient of D.
/// </para>
/// <para>
/// This class works in costs, as the paper does, so the planner's objective is at most −D. Node 0 of the tree is the
/// moment before the first block, where nothing is decided.
/// </para>
/// </remarks>
internal sealed class LagrangianRelaxation
{
    private readonly ParallelOptions parallel;

    public LagrangianRelaxation(Problem problem, ParallelOptions parallel)
    {
        this.parallel = parallel;
        Tree = new BlockTree(problem.Graph);
        Hours = problem.Stages[0].Blocks[0].Hours;
        SupplyCurves = BuildSupplyCurves(problem, Tree);
        Weights = ComputeWeights(problem, Tree);
        Units =
        [
            .. problem.CommittedMachines.Select(unit => new UnitSubproblem(Tree, Weights, unit.Commitment, Hours)),
        ];
        Storages = [.. problem.Portfolio.Reservoirs.Select((_, index) => new StorageDescent(problem, Tree, index))];
    }

    public BlockTree Tree { get; }

    /// <summary>The length of every block, and so of every node.</summary>
    public double Hours { get; }

    /// <summary>By node, its probability times its discount factor.</summary>
    public double[] Weights { get; }

    /// <summary>By node, its supply curve. Nodes that stand for the same block of the graph share one.</summary>
    public SupplyCurve[] SupplyCurves { get; }

    /// <summary>The subproblem of each committed unit.</summary>
    public UnitSubproblem[] Units { get; }

    /// <summary>The subproblem of each reservoir. It goes on from the schedule of the evaluation before.</summary>
    public StorageDescent[] Storages { get; }

    /// <summary>Solves all subproblems, and returns D with a subgradient.</summary>
    /// <param name="multipliers">The price of power by node, followed by the price of reserve by node.</param>
    public DualEvaluation Evaluate(double[] multipliers)
    {
        var nodeCount = Tree.Count;
        var isOnByUnit = Array.ConvertAll(Units, _ => new bool[nodeCount]);
        var dualValue = SolveSubproblems(multipliers, isOnByUnit);

        var subgradient = new double[2 * nodeCount];
        var storageMw = new double[nodeCount];
        for (var node = 1; node < nodeCount; node++)
        {
            // A storage's profit is discounted, and includes its trade at the price of power.
            foreach (var storage in Storages)
            {
                var operation = storage.OperationAt(node);
                storageMw[node] += (operation.TurbineMwh - operation.PumpMwh) / Hours;
                dualValue -= Tree.Probability[node] * operation.Profit;
            }

            var powerPrice = multipliers[node];
            var reservePrice = multipliers[nodeCount + node];
            var (costPerHour, unmetMw, missingReserveMw) = DispatchAtPrices(node, isOnByUnit, powerPrice, reservePrice);
            var lagrangianPerHour = costPerHour + (powerPrice * unmetMw) + (reservePrice * missingReserveMw);
            dualValue += Weights[node] * Hours * lagrangianPerHour;

            subgradient[node] = unmetMw - storageMw[node];
            subgradient[nodeCount + node] = missingReserveMw;
        }

        return new DualEvaluation(dualValue, subgradient, isOnByUnit, storageMw);
    }

    private static SupplyCurve[] BuildSupplyCurves(Problem problem, BlockTree tree)
    {
        var byGraphBlock = new List<SupplyCurve>();
        foreach (var (stage, node, block) in tree.GraphBlocks)
        {
            byGraphBlock.Add(SupplyCurveBuilder.Build(problem.Portfolio, problem.Graph.ContextAt(stage, node, block)));
        }

        // Node 0 has no block. It borrows the first curve, so that every node has one.
        var byNode = new SupplyCurve[tree.Count];
        byNode[0] = byGraphBlock[0];
        for (var node = 1; node < tree.Count; node++)
        {
            byNode[node] = byGraphBlock[tree.GraphBlockOf[node]];
        }

        return byNode;
    }

    private static double[] ComputeWeights(Problem problem, BlockTree tree)
    {
        var weights = new double[tree.Count];
        for (var node = 1; node < tree.Count; node++)
        {
            var stage = tree.GraphBlocks[tree.GraphBlockOf[node]].Stage;
            weights[node] = tree.Probability[node] * problem.Stages[stage].Discount;
        }

        return weights;
    }

    /// <summary>Lets each storage and each unit find its best schedule at the given prices, in parallel.</summary>
    /// <param name="isOnByUnit">Receives the units' schedules. The storages keep their own.</param>
    /// <returns>The weighted cost of all starts.</returns>
    private double SolveSubproblems(double[] multipliers, bool[][] isOnByUnit)
    {
        var costsOfBeingOn = ComputeCostsOfBeingOn(multipliers);
        var startCosts = new double[Units.Length];
        Parallel.For(0, Storages.Length + Units.Length, parallel, subproblem =>
        {
            if (subproblem < Storages.Length)
            {
                Storages[subproblem].Descend(multipliers.AsSpan(0, Tree.Count));
            }
            else
            {
                var unit = subproblem - Storages.Length;
                startCosts[unit] = Units[unit].Solve(costsOfBeingOn[unit], isOnByUnit[unit]);
            }
        });
        return startCosts.Sum();
    }

    /// <summary>Returns, by unit and node, the weighted cost of being on, less what that earns at the prices.</summary>
    private double[][] ComputeCostsOfBeingOn(double[] multipliers)
    {
        var nodeCount = Tree.Count;
        var costs = Array.ConvertAll(Units, _ => new double[nodeCount]);
        for (var node = 1; node < nodeCount; node++)
        {
            var supply = SupplyCurves[node];
            var weight = Weights[node] * Hours;
            var powerPrice = multipliers[node];
            var reservePrice = multipliers[nodeCount + node];
            for (var unit = 0; unit < costs.Length; unit++)
            {
                var minimum = supply.MinimumGenerations[unit];
                costs[unit][node] = weight * (minimum.CostPerHour - (powerPrice * minimum.Mw));
            }

            // Each segment above the minimum load either generates or stands by as reserve, whichever pays more.
            foreach (ref readonly var segment in supply.Segments.AsSpan())
            {
                if (segment.BelongsToUnit)
                {
                    var netCostPerMwh = Math.Min(segment.Cost - powerPrice, -reservePrice);
                    costs[segment.Unit][node] += weight * segment.Mw * netCostPerMwh;
                }
            }
        }

        return costs;
    }

    /// <summary>Dispatches a node: each available segment runs in full if that pays, or not at all.</summary>
    private NodeDispatch DispatchAtPrices(int node, bool[][] isOnByUnit, double powerPrice, double reservePrice)
    {
        var supply = SupplyCurves[node];
        var unmetMw = supply.DemandMw;
        var costPerHour = supply.FixedCostPerHour;
        for (var unit = 0; unit < isOnByUnit.Length; unit++)
        {
            if (isOnByUnit[unit][node])
            {
                unmetMw -= supply.MinimumGenerations[unit].Mw;
                costPerHour += supply.MinimumGenerations[unit].CostPerHour;
            }
        }

        double idleSpinningMw = 0;
        foreach (ref readonly var segment in supply.Segments.AsSpan())
        {
            if (segment.BelongsToUnit && !isOnByUnit[segment.Unit][node])
            {
                continue;
            }

            var netCostIfIdle = segment.IsSpinning ? -reservePrice : 0;
            if (segment.Cost - powerPrice < netCostIfIdle)
            {
                unmetMw -= segment.Mw;
                costPerHour += segment.Mw * segment.Cost;
            }
            else if (segment.IsSpinning)
            {
                idleSpinningMw += segment.Mw;
            }
        }

        return new NodeDispatch(costPerHour, unmetMw, MissingReserveMw: supply.ReserveMw - idleSpinningMw);
    }

    /// <summary>What the supply curve of a node costs and leaves open, before the storages are counted.</summary>
    private readonly record struct NodeDispatch(double CostPerHour, double UnmetMw, double MissingReserveMw);
}
