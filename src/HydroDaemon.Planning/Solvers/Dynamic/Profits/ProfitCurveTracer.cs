using HydroDaemon.Planning.Solvers.Model;
using HydroDaemon.Planning.Solvers.Model.Assets;
using HydroDaemon.Planning.Solvers.Model.Reserves;

namespace HydroDaemon.Planning.Solvers.Dynamic.Profits;

/// <summary>
/// Turns the model of a node into a <see cref="ProfitCurve"/> for each balance period. A tracer reuses its buffers,
/// so each thread needs its own.
/// </summary>
internal sealed class ProfitCurveTracer
{
    /// <summary>By how much reserve may exceed a turbine's range through rounding.</summary>
    private const double HeadroomToleranceMw = 1e-8;

    private readonly Problem problem;
    private readonly StorageState storage;
    private readonly BlockProgram program = new();
    private readonly BlockModel model;
    private readonly ParametricSimplex simplex;
    private readonly int[] lakeRows;

    /// <summary>One builder for each of the deliveries that are traced together.</summary>
    private readonly List<ProfitCurveBuilder> builders = [];

    /// <summary>The levels that lift a limit in the period being traced, and that have no curve yet.</summary>
    private readonly SortedSet<double> higherThresholds = [];

    public ProfitCurveTracer(Problem problem, StorageState storage)
    {
        this.problem = problem;
        this.storage = storage;
        model = new BlockModel(problem, program);
        simplex = new ParametricSimplex(program);
        lakeRows = [.. problem.Portfolio.Reservoirs.Select(_ => BlockProgram.LakeRow)];
    }

    /// <summary>
    /// Traces a node for several alternative deliveries of reserve. They differ only in the turbines' bounds, so each
    /// block's program is built once for all of them.
    /// </summary>
    /// <param name="deliveries">Each gives MW by product, to be held in the blocks where the product is open.</param>
    /// <returns>By delivery, the curves by balance period, or null if the node is infeasible with it.</returns>
    public ProfitCurve[]?[] Trace(int stage, int node, IReadOnlyList<double[]> deliveries, FlowDetail flowDetail)
    {
        var periods = problem.BalancePeriods(stage).ToList();

        var curvesByDelivery = new ProfitCurve[]?[deliveries.Count];
        for (var delivery = 0; delivery < deliveries.Count; delivery++)
        {
            curvesByDelivery[delivery] = new ProfitCurve[periods.Count];
        }

        for (var period = 0; period < periods.Count; period++)
        {
            var (firstBlock, lastBlock) = periods[period];
            var flowVectorCount = CountFlowVectors(flowDetail, blockCount: lastBlock - firstBlock + 1);

            // The first curve has all limits in force. Tracing it shows which levels lift some of them.
            for (double? threshold = 0; threshold is { } minEndLevel; threshold = TakeNextThreshold())
            {
                ResetBuilders(deliveries.Count, flowVectorCount);
                for (var block = firstBlock; block <= lastBlock; block++)
                {
                    BuildBlock(stage, node, block, minEndLevel);
                    AddBlockToBuilders(block, deliveries);
                }

                BuildCurves(stage, period, minEndLevel, curvesByDelivery);
            }

            RuleOutInfeasibleDeliveries(period, curvesByDelivery);
        }

        return curvesByDelivery;
    }

    private static int CountFlowVectors(FlowDetail flowDetail, int blockCount) =>
        flowDetail switch
        {
            FlowDetail.PerBlock => blockCount,
            FlowDetail.PerPeriod => 1,
            _ => 0,
        };

    /// <summary>One period without any curve rules a delivery out altogether.</summary>
    private static void RuleOutInfeasibleDeliveries(int period, ProfitCurve[]?[] curvesByDelivery)
    {
        for (var delivery = 0; delivery < curvesByDelivery.Length; delivery++)
        {
            if (curvesByDelivery[delivery]?[period] is null)
            {
                curvesByDelivery[delivery] = null;
            }
        }
    }

    private double? TakeNextThreshold()
    {
        if (higherThresholds.Count == 0)
        {
            return null;
        }

        var lowest = higherThresholds.Min;
        higherThresholds.Remove(lowest);
        return lowest;
    }

    private void ResetBuilders(int count, int flowVectorCount)
    {
        while (builders.Count < count)
        {
            builders.Add(new ProfitCurveBuilder());
        }

        for (var delivery = 0; delivery < count; delivery++)
        {
            builders[delivery].Reset(problem.FlowLayout.Width, flowVectorCount);
        }
    }

    /// <summary>Builds a block's program with those limits in force that a given end level does not lift.</summary>
    private void BuildBlock(int stage, int node, int block, double minEndLevel)
    {
        program.Clear();
        model.Build(stage, node, block, lakeRows);
        foreach (var exemption in model.Concessions.Rows.Exemptions)
        {
            if (exemption.Level > minEndLevel && exemption.MaxVolume > 0)
            {
                program.Upper[exemption.Column] = 0;
                higherThresholds.Add(exemption.Level);
            }
        }
    }

    private void AddBlockToBuilders(int block, IReadOnlyList<double[]> deliveries)
    {
        for (var delivery = 0; delivery < deliveries.Count; delivery++)
        {
            var builder = builders[delivery];
            if (!builder.IsFeasible)
            {
                continue;
            }

            if (TryHoldReserve(deliveries[delivery], out var revenue) && simplex.TryStartAtMinimumRelease())
            {
                builder.AddBlock(block, program, simplex, revenue);
            }
            else
            {
                builder.MarkInfeasible();
            }
        }
    }

    /// <summary>Adds to each delivery's curves of a period the one that was just traced, if it is feasible.</summary>
    private void BuildCurves(int stage, int period, double minEndLevel, ProfitCurve[]?[] curvesByDelivery)
    {
        var maxRelease = storage.MaxLevel + storage.LevelTolerance;
        for (var delivery = 0; delivery < curvesByDelivery.Length; delivery++)
        {
            if (curvesByDelivery[delivery] is not { } curves)
            {
                continue;
            }

            if (builders[delivery].Build(maxRelease, problem.Stages[stage].Discount, minEndLevel) is { } curve)
            {
                curves[period] = curves[period]?.FollowedBy(curve) ?? curve;
            }
        }
    }

    /// <summary>Makes the turbines of the current block hold a delivery. Returns false if one of them cannot.</summary>
    /// <param name="revenue">What the reserve earns in the block, not discounted.</param>
    private bool TryHoldReserve(double[] mwByProduct, out double revenue)
    {
        revenue = 0;
        if (mwByProduct.Length == 0)
        {
            return true;
        }

        for (var turbine = 0; turbine < model.Turbines.Length; turbine++)
        {
            var headroom = Headroom.None;
            for (var product = 0; product < mwByProduct.Length; product++)
            {
                var mw = mwByProduct[product];
                if (mw > 0 && IsOpenOnTurbine(product, turbine))
                {
                    var reserve = problem.Portfolio.Reserves[product];
                    headroom += Headroom.For(reserve, mw);
                    revenue += mw * model.ValueOf(reserve.Price) * model.Hours;
                }
            }

            if (!TryNarrowTurbineRange(model.Turbines[turbine], headroom))
            {
                return false;
            }

            LimitReversePumping(turbine, isStopped: headroom.IsNeeded);
        }

        return true;
    }

    /// <summary>Stops the pump of a reversible turbine, or gives it back its whole range.</summary>
    private void LimitReversePumping(int turbine, bool isStopped)
    {
        for (var pump = 0; pump < model.Pumps.Length; pump++)
        {
            if (problem.Portfolio.Pumps[pump].ReversibleTurbine == turbine)
            {
                program.Upper[model.Pumps[pump].Column] = isStopped ? 0 : model.Pumps[pump].CeilingMw;
            }
        }
    }

    /// <summary>Whether a product is held by this turbine, and is not yet an obligation in the current block.</summary>
    private bool IsOpenOnTurbine(int product, int turbine) =>
        problem.Portfolio.Reserves[product].Turbines[0] == turbine && !model.Block.HeldReserves.ContainsKey(product);

    /// <summary>
    /// Sets the bounds of a turbine's load so that it has headroom for its offers. Without spinning ones, it may stand still.
    /// Returns false if the offers do not fit into its range.
    /// </summary>
    private bool TryNarrowTurbineRange(OperatingRange range, Headroom headroom)
    {
        var minMw = headroom.KeepsRunning ? headroom.LowestLoadMw(range.FloorMw) : 0;
        var maxMw = headroom.HighestLoadMw(range.CeilingMw);
        if (minMw > maxMw + HeadroomToleranceMw)
        {
            return false;
        }

        program.Lower[range.BottomColumn] = Math.Min(minMw, maxMw);
        program.Upper[range.TopColumn] = maxMw;
        return true;
    }
}
