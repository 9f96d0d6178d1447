namespace HydroDaemon.Planning.Solvers.Model;

/// <summary>With any open offer, a turbine's output lies from <c>FloorMw + down</c> to <c>CeilingMw − up</c>.</summary>
internal readonly record struct TurbineRoom(int Column, double FloorMw, double CeilingMw);

/// <summary>A turbine, and the reserve that it already has to hold.</summary>
internal static class TurbineModel
{
    public static TurbineRoom Add(BlockModel block, int index)
    {
        var (turbine, model) = (block.Problem.Portfolio.Turbines[index], block.Linear);
        var available = block.Available(turbine.Name, turbine.MaxMw);
        var (up, down) = block.Block.Held.Count == 0 ? (0, 0) : Hold(block, index, available - turbine.MinMw);
        var output = block.Power(turbine.Zone, 1, 0, available - up, block.Value(turbine.Cost));
        model.Record(output, Ledger.Turbine(index), block.Hours);
        block.Fill(turbine.From, output, -turbine.UnitsPerMwh * block.Hours);
        for (var i = 0; i < turbine.To.Count; i++)
        {
            block.Fill(turbine.To[i].Reservoir, output, turbine.To[i].UnitsPerMwh * block.Hours);
        }

        var floor = turbine.MinMw + down;
        if (up + down > 0)
        {
            var running = model.Row(floor, double.PositiveInfinity);
            model.Add(running, output, 1);
            model.Add(running, block.Breach(LimitKind.Reserve, index, 0, floor, block.Hours), 1);
        }

        return new TurbineRoom(output, floor, available - up);
    }

    // Books the pay for the reserve held, and returns the part of it that fits the machine.
    private static (double Up, double Down) Hold(BlockModel block, int index, double rangeMw)
    {
        double up = 0, down = 0;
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
