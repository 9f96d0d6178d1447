using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Solvers.Dynamic;

/// <summary>Turns the stage model of a node into responses. One thread uses one tracer.</summary>
internal sealed class ProfitCurveTracer
{
    private readonly Problem problem;
    private readonly StorageState lake;
    private readonly BlockProgram program = new();
    private readonly BlockModel model;
    private readonly ParametricSimplex walk;
    private readonly int[] lakeRows;
    private readonly List<ProfitCurveBuilder> builders = [];

    public ProfitCurveTracer(Problem problem, StorageState lake)
    {
        (this.problem, this.lake) = (problem, lake);
        model = new BlockModel(problem, program);
        walk = new ParametricSimplex(program);
        lakeRows = [.. problem.Portfolio.Reservoirs.Select(_ => BlockProgram.LakeRow)];
    }

    /// <param name="reserves">Lists of MW by product, for the blocks in which the product is open.</param>
    /// <param name="ledgers">How many ledgers to keep: none, one, or one for each block.</param>
    /// <returns>For each of the lists a response for each leg of the stage, or null where it cannot be held.</returns>
    public ProfitCurve[]?[] Trace(int stage, int node, IReadOnlyList<double[]> reserves, int ledgers)
    {
        var legs = problem.BalancePeriods(stage).ToList();
        var cycleLimit = lake.Index is { } index ? problem.CycleLimit(index, stage) : double.PositiveInfinity;
        var responses = new ProfitCurve[]?[reserves.Count];
        while (builders.Count < reserves.Count)
        {
            builders.Add(new ProfitCurveBuilder());
        }

        foreach (var (leg, (first, last)) in legs.Index())
        {
            for (var k = 0; k < reserves.Count; k++)
            {
                builders[k].Reset(cycleLimit, ledgers == 0 ? 0 : problem.FlowLayout.Width, ledgers);
                responses[k] = leg == 0 ? new ProfitCurve[legs.Count] : responses[k];
            }

            for (var block = first; block <= last; block++)
            {
                program.Clear();
                model.Build(stage, node, block, lakeRows);
                for (var k = 0; k < reserves.Count; k++)
                {
                    var builder = builders[k];
                    if (
                        builder.IsFeasible
                        && (builder.IsFeasible = Hold(reserves[k], out var pay) && walk.TryStartAtMinimumRelease())
                    )
                    {
                        builder.AddBlock(block, program, walk, pay);
                    }
                }
            }

            for (var k = 0; k < reserves.Count; k++)
            {
                if (
                    responses[k] is { } byLeg
                    && builders[k].Build(lake.MaxLevel + lake.LevelTolerance, problem.Stages[stage].Discount)
                        is { } response
                )
                {
                    byLeg[leg] = response;
                }
                else
                {
                    responses[k] = null;
                }
            }
        }

        return responses;
    }

    // Narrows the turbines' ranges to hold the offers. False if one does not fit.
    private bool Hold(double[] mw, out double pay)
    {
        pay = 0;
        for (var turbine = 0; turbine < model.Turbines.Length && mw.Length > 0; turbine++)
        {
            double up = 0,
                down = 0;
            for (var p = 0; p < mw.Length; p++)
            {
                if (
                    mw[p] > 0
                    && problem.Portfolio.Reserves[p] is var product
                    && product.Turbines[0] == turbine
                    && !model.Block.HeldReserves.ContainsKey(p)
                )
                {
                    (up, down) = (up + (product.UpFactor * mw[p]), down + (product.DownFactor * mw[p]));
                    pay += mw[p] * model.ValueOf(product.Price) * model.Hours;
                }
            }

            var room = model.Turbines[turbine];
            var (least, most) = (up + down > 0 ? room.FloorMw + down : 0, room.CeilingMw - up);
            if (least > most + 1e-8)
            {
                return false;
            }

            (program.Lower[room.Column], program.Upper[room.Column]) = (Math.Min(least, most), most);
        }

        return true;
    }
}
