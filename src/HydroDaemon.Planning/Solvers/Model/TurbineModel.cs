using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Planning.Solvers.Model;

/// <summary>With any open offer, a machine's load lies from <c>FloorMw + down</c> to <c>CeilingMw − up</c>.</summary>
internal readonly record struct MachineRoom(int Column, double FloorMw, double CeilingMw);

/// <summary>A turbine, and the reserve that it already has to hold.</summary>
internal static class TurbineModel
{
    public static MachineRoom Add(BlockModel block, int index)
    {
        var (turbine, model) = (block.Problem.Portfolio.Turbines[index], block.Linear);
        var available = block.Available(turbine.Name, turbine.MaxMw);
        var (up, down) =
            block.Block.Held.Count == 0 || block.Problem.PoolsReserve
                ? (0, 0)
                : Hold(block, index, available - turbine.MinMw);
        var output = block.Power(turbine.Zone, 1, 0, available - up, 0);
        Run(block, index, output, block.Hours);
        if (turbine.Bands is [var best, _, ..])
        {
            // What lies above the best point takes more water.
            var upToBest = model.Row(0, best.ToMw);
            model.Add(upToBest, output, 1);
            for (var k = 1; k < turbine.Bands.Count; k++)
            {
                var band = model.Column(
                    0,
                    k + 1 < turbine.Bands.Count ? turbine.Bands[k].ToMw - turbine.Bands[k - 1].ToMw : available,
                    0
                );
                model.Add(upToBest, band, -1);
                Draw(
                    block,
                    index,
                    band,
                    0,
                    (turbine.Bands[k].Water - best.Water) * HeadModel.Water(block, turbine) * block.Hours
                );
            }
        }

        var floor = turbine.MinMw + down;
        if (up + down > 0)
        {
            var running = model.Row(floor, double.PositiveInfinity);
            model.Add(running, output, 1);
            model.Add(running, block.Breach(LimitKind.Reserve, index, 0, floor, block.Hours), 1);
        }

        return new MachineRoom(output, floor, available - up);
    }

    /// <summary>The water and the costs of so many MWh for each unit of a column, at the best point.</summary>
    public static void Run(BlockModel block, int index, int column, double mwh)
    {
        var turbine = block.Problem.Portfolio.Turbines[index];
        block.Produce(column, mwh, turbine.Cost, turbine.Burn, turbine.FullCost);
        block.Linear.Record(column, Ledger.Turbine(index), mwh);
        Draw(
            block,
            index,
            column,
            mwh,
            turbine.IsNominal ? 0 : mwh * ((UnitsPerMwh(block, turbine) / turbine.UnitsPerMwh) - 1)
        );
    }

    /// <summary>At the best point, and on the lake's trajectory.</summary>
    public static double UnitsPerMwh(BlockModel block, Turbine turbine) =>
        turbine.UnitsPerMwh * (turbine.Bands is [var best, ..] ? best.Water : 1) * HeadModel.Water(block, turbine);

    public static void Draw(BlockModel block, int index, int column, double mwh, double extraMwh)
    {
        var turbine = block.Problem.Portfolio.Turbines[index];
        if (extraMwh != 0)
        {
            block.Linear.Record(column, block.Problem.Ledger.Extra(index), extraMwh);
        }

        block.Release(turbine.From, column, turbine.UnitsPerMwh * (mwh + extraMwh));
        for (var i = 0; i < turbine.To.Count; i++)
        {
            block.Send(
                turbine.To[i].Reservoir,
                column,
                turbine.To[i].UnitsPerMwh * (mwh + extraMwh),
                turbine.TravelHours
            );
        }
    }

    // Books the pay for the reserve held, and returns the part of it that fits the machine.
    private static (double Up, double Down) Hold(BlockModel block, int index, double rangeMw)
    {
        double up = 0,
            down = 0;
        foreach (var (number, held) in block.Block.Held)
        {
            var product = block.Problem.Portfolio.Reserves[number];
            if (product.Turbines[0] == index && held.Mw > 0)
            {
                (up, down) = (up + (product.Up * held.Mw), down + (product.Down * held.Mw));
                block.Linear.Column(held.Mw, held.Mw, (held.Price ?? block.Value(product.Price)) * block.Hours);
            }
        }

        var missing = up + down - Math.Max(0, rangeMw);
        if (missing <= 1e-9)
        {
            return (up, down);
        }

        block.Breach(LimitKind.Reserve, index, missing, missing, block.Hours);
        var fits = Math.Max(0, rangeMw) / (up + down);
        return (up * fits, down * fits);
    }
}
