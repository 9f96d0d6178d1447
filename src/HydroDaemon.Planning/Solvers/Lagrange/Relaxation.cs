using HydroDaemon.Planning.Solvers.Descent;

namespace HydroDaemon.Planning.Solvers.Lagrange;

/// <summary>What each part does by itself at some prices.</summary>
/// <param name="Cost">No schedule costs less.</param>
/// <param name="Lacks">By node the MW of demand that are not met, and then by node those of reserve: the slope of that cost.</param>
/// <param name="On">By unit and node.</param>
/// <param name="StoredMw">By node, what the storages give.</param>
internal sealed record Response(double Cost, double[] Lacks, bool[][] On, double[] StoredMw);

/// <summary>The system with demand and spinning reserve relaxed (Nowak 3): each unit and each storage answers the prices by itself.</summary>
internal sealed class Relaxation
{
    private readonly ParallelOptions parallel;

    public Relaxation(Problem problem, ParallelOptions parallel)
    {
        (Tree, Hours, this.parallel) = (new HourTree(problem.Graph), problem.Stages[0].Blocks[0].Hours, parallel);
        var byPlace = Tree.Places.ConvertAll(place => new Supply(
            problem,
            problem.Graph.At(place.Stage, place.Node, place.Block)
        ));
        Supplies = Array.ConvertAll(Tree.Place, place => byPlace[Math.Max(0, place)]);
        Weights =
        [
            .. Tree.Place.Select(
                (place, k) => k == 0 ? 0 : Tree.Probability[k] * problem.Stages[Tree.Places[place].Stage].Discount
            ),
        ];
        Units = [.. problem.Committed.Select(machine => new UnitProgram(Tree, Weights, machine.Rules, Hours))];
        Storages = [.. problem.Portfolio.Reservoirs.Select((_, r) => new StorageDescent(problem, Tree, r))];
    }

    public HourTree Tree { get; }

    /// <summary>Of every block.</summary>
    public double Hours { get; }

    /// <summary>By node, its chance and discount.</summary>
    public double[] Weights { get; }

    /// <summary>By node.</summary>
    public Supply[] Supplies { get; }

    public UnitProgram[] Units { get; }

    public StorageDescent[] Storages { get; }

    /// <param name="prices">By node that of power, and then by node that of reserve.</param>
    public Response At(double[] prices)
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
                costs[unit][k] = weight * (Supplies[k].Floors[unit].Cost - (prices[k] * Supplies[k].Floors[unit].Mw));
            }

            foreach (ref readonly var band in Supplies[k].Bands.AsSpan())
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
            var (supply, price, reserve) = (Supplies[k], prices[k], prices[n + k]);
            var (lack, idle, cost) = (supply.DemandMw, 0.0, supply.FixedCost);
            for (var unit = 0; unit < Units.Length; unit++)
            {
                (lack, cost) = on[unit][k]
                    ? (lack - supply.Floors[unit].Mw, cost + supply.Floors[unit].Cost)
                    : (lack, cost);
            }

            foreach (ref readonly var band in supply.Bands.AsSpan())
            {
                var mw = band.Unit < 0 || on[band.Unit][k] ? band.Mw : 0;
                var runs = band.Cost - price < (band.Spins ? -reserve : 0);
                (lack, cost, idle) = runs
                    ? (lack - mw, cost + (mw * band.Cost), idle)
                    : (lack, cost, band.Spins ? idle + mw : idle);
            }

            foreach (var storage in Storages)
            {
                var use = storage.Use(k);
                (stored[k], total) = (
                    stored[k] + ((use.Turbine - use.Pump) / Hours),
                    total - (Tree.Probability[k] * use.Profit)
                );
            }

            total += Weights[k] * Hours * (cost + (price * lack) + (reserve * (supply.ReserveMw - idle)));
            (lacks[k], lacks[n + k]) = (lack - stored[k], supply.ReserveMw - idle);
        }

        return new Response(total, lacks, on, stored);
    }
}
