namespace HydroDaemon.Planning.Solvers.Lagrange;

/// <summary>
/// Makes a schedule of the units' answers. With the storages fixed, one unit after the other takes its best times given all the rest,
/// by the true cost of each node. What is missing costs more from round to round, so that the cheapest unit fills a gap, and not the first.
/// </summary>
internal sealed class CommitmentRepair(LagrangianRelaxation relaxation, double[] storedMw, double dearestMwh)
{
    private static readonly double[] Penalties = [0.7, 1, 1.5, 3, 10, 100, 1000, 1000];

    /// <returns>By node and unit whether it is on, and what that costs beside the storages.</returns>
    public (bool[][] On, double Cost) Repair(bool[][] answers)
    {
        var (n, units) = (relaxation.Tree.Count, relaxation.Units);
        bool[][] on = [.. Enumerable.Range(0, n).Select(k => Array.ConvertAll(answers, unit => unit[k]))];
        var (costs, best, starts, now, other) = (
            new double[n],
            new bool[n],
            new double[units.Length],
            new double[n],
            new double[n]
        );
        foreach (var penalty in Penalties.Select(factor => factor * dearestMwh))
        {
            for (var k = 1; k < n; k++)
            {
                now[k] = Cost(k, penalty);
            }

            for (var unit = 0; unit < units.Length; unit++)
            {
                for (var k = 1; k < n; k++)
                {
                    on[k][unit] ^= true;
                    other[k] = Cost(k, penalty);
                    costs[k] = (on[k][unit] ^= true) ? now[k] - other[k] : other[k] - now[k];
                }

                starts[unit] = units[unit].Solve(costs, best);
                for (var k = 1; k < n; k++)
                {
                    (now[k], on[k][unit]) = (on[k][unit] == best[k] ? now[k] : other[k], best[k]);
                }
            }
        }

        return (on, starts.Sum() + now.Sum());

        double Cost(int k, double penalty) =>
            relaxation.Weights[k]
            * relaxation.Hours
            * relaxation.SupplyCurves[k].DispatchCost(on[k], storedMw[k], penalty);
    }
}
