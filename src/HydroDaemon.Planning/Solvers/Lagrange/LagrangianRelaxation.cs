using HydroDaemon.Planning.Solvers.Descent;

namespace HydroDaemon.Planning.Solvers.Lagrange;

/// <summary>What each part does by itself at some prices.</summary>
/// <param name="DualValue">No schedule costs less.</param>
/// <param name="Subgradient">By node the MW of demand that are not met, and then by node those of reserve: the slope of that cost.</param>
/// <param name="On">By unit and node.</param>
/// <param name="StorageMw">By node, what the storages give.</param>
internal sealed record DualEvaluation(double DualValue, double[] Subgradient, bool[][] On, double[] StorageMw);

/// <summary>The system with demand and spinning reserve relaxed (Nowak 3): each unit and each storage answers the prices by itself.</summary>
internal sealed class LagrangianRelaxation
{
    private readonly ParallelOptions parallel;

    public LagrangianRelaxation(Problem problem, ParallelOptions parallel)
    {
        (Tree, Hours, this.parallel) = (new BlockTree(problem.Graph), problem.Stages[0].Blocks[0].Hours, parallel);
        var byPlace = Tree.GraphBlocks.ConvertAll(place => new SupplyCurve(
            problem,
            problem.Graph.ContextAt(place.Stage, place.Node, place.Block)
        ));
        SupplyCurves = Array.ConvertAll(Tree.GraphBlockOf, place => byPlace[Math.Max(0, place)]);
        Weights =
        [
            .. Tree.GraphBlockOf.Select(
                (place, k) => k == 0 ? 0 : Tree.Probability[k] * problem.Stages[Tree.GraphBlocks[place].Stage].Discount
            ),
        ];
        Units =
        [
            .. problem.CommittedMachines.Select(machine => new UnitSubproblem(
                Tree,
                Weights,
                machine.Commitment,
                Hours
            )),
        ];
        Storages = [.. problem.Portfolio.Reservoirs.Select((_, r) => new StorageDescent(problem, Tree, r))];
    }

    public BlockTree Tree { get; }

    /// <summary>Of every block.</summary>
    public double Hours { get; }

    /// <summary>By node, its chance and discount.</summary>
    public double[] Weights { get; }

    /// <summary>By node.</summary>
    public SupplyCurve[] SupplyCurves { get; }

    public UnitSubproblem[] Units { get; }

    public StorageDescent[] Storages { get; }

    /// <param name="prices">By node that of power, and then by node that of reserve.</param>
    public DualEvaluation Evaluate(double[] prices)
    {
        var n = Tree.Count;
        var (costs, on, starts) = (
            Array.ConvertAll(Units, _ => new double[n]),
            Array.ConvertAll(Units, _ => new bool[n]),
            new double[Units.Length]
        );
        for (var k = 1; k < n; k++)
        {
            var weight = Weights[k] * Hours;
            for (var unit = 0; unit < Units.Length; unit++)
            {
                costs[unit][k] =
                    weight
                    * (
                        SupplyCurves[k].MinimumGenerations[unit].Cost
                        - (prices[k] * SupplyCurves[k].MinimumGenerations[unit].Mw)
                    );
            }

            foreach (ref readonly var band in SupplyCurves[k].Segments.AsSpan())
            {
                if (band.Unit >= 0)
                {
                    costs[band.Unit][k] += weight * band.Mw * Math.Min(band.Cost - prices[k], -prices[n + k]);
                }
            }
        }

        Parallel.For(0, Storages.Length + Units.Length, parallel, part =>
        {
            if (part - Storages.Length is >= 0 and var unit)
            {
                starts[unit] = Units[unit].Solve(costs[unit], on[unit]);
            }
            else
            {
                Storages[part].Descend(prices);
            }
        });

        var (lacks, stored, total) = (new double[2 * n], new double[n], starts.Sum());
        for (var k = 1; k < n; k++)
        {
            var (supply, price, reserve) = (SupplyCurves[k], prices[k], prices[n + k]);
            var (lack, idle, cost) = (supply.DemandMw, 0.0, supply.FixedCost);
            for (var unit = 0; unit < Units.Length; unit++)
            {
                (lack, cost) = on[unit][k]
                    ? (lack - supply.MinimumGenerations[unit].Mw, cost + supply.MinimumGenerations[unit].Cost)
                    : (lack, cost);
            }

            foreach (ref readonly var band in supply.Segments.AsSpan())
            {
                var mw = band.Unit < 0 || on[band.Unit][k] ? band.Mw : 0;
                var runs = band.Cost - price < (band.IsSpinning ? -reserve : 0);
                (lack, cost, idle) = runs
                    ? (lack - mw, cost + (mw * band.Cost), idle)
                    : (lack, cost, band.IsSpinning ? idle + mw : idle);
            }

            foreach (var storage in Storages)
            {
                var use = storage.OperationAt(k);
                (stored[k], total) = (
                    stored[k] + ((use.Turbine - use.Pump) / Hours),
                    total - (Tree.Probability[k] * use.Profit)
                );
            }

            total += Weights[k] * Hours * (cost + (price * lack) + (reserve * (supply.ReserveMw - idle)));
            (lacks[k], lacks[n + k]) = (lack - stored[k], supply.ReserveMw - idle);
        }

        return new DualEvaluation(total, lacks, on, stored);
    }
}
