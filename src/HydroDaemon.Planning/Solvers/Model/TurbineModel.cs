using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Planning.Solvers.Model;

/// <summary>With any open offer, a machine's load lies from <c>FloorMw + down</c> to <c>CeilingMw − up</c>.</summary>
internal readonly record struct OperatingRange(int Column, double FloorMw, double CeilingMw);

/// <summary>A turbine, and the reserve that it already has to hold.</summary>
internal static class TurbineModel
{
    public static OperatingRange Add(BlockModel block, int index)
    {
        var (turbine, model) = (block.Problem.Portfolio.Turbines[index], block.Program);
        var available = block.AvailableMw(turbine.Name, turbine.MaxMw);
        var (up, down) =
            block.Block.HeldReserves.Count == 0 || block.Problem.HasPooledReserve
                ? (0, 0)
                : Hold(block, index, available - turbine.MinMw);
        var output = block.AddPowerColumn(turbine.Zone, 1, 0, available - up, 0);
        AddGeneration(block, index, output, block.Hours);
        if (turbine.EfficiencySegments is [var best, _, ..])
        {
            // What lies above the best point takes more water.
            var upToBest = model.AddRow(0, best.ToMw);
            model.AddCoefficient(upToBest, output, 1);
            for (var k = 1; k < turbine.EfficiencySegments.Count; k++)
            {
                var band = model.AddColumn(
                    0,
                    k + 1 < turbine.EfficiencySegments.Count
                        ? turbine.EfficiencySegments[k].ToMw - turbine.EfficiencySegments[k - 1].ToMw
                        : available,
                    0
                );
                model.AddCoefficient(upToBest, band, -1);
                AddDischarge(
                    block,
                    index,
                    band,
                    0,
                    (turbine.EfficiencySegments[k].WaterFactor - best.WaterFactor)
                        * HeadModel.WaterFactor(block, turbine)
                        * block.Hours
                );
            }
        }

        var floor = turbine.MinMw + down;
        if (up + down > 0)
        {
            var running = model.AddRow(floor, double.PositiveInfinity);
            model.AddCoefficient(running, output, 1);
            model.AddCoefficient(running, block.AddViolationColumn(LimitKind.Reserve, index, 0, floor, block.Hours), 1);
        }

        return new OperatingRange(output, floor, available - up);
    }

    /// <summary>The water and the costs of so many MWh for each unit of a column, at the best point.</summary>
    public static void AddGeneration(BlockModel block, int index, int column, double mwh)
    {
        var turbine = block.Problem.Portfolio.Turbines[index];
        block.AddProductionCost(column, mwh, turbine.Cost, turbine.Fuel, turbine.FullCost);
        block.Program.RecordFlow(column, FlowLayout.TurbineEntry(index), mwh);
        AddDischarge(
            block,
            index,
            column,
            mwh,
            turbine.HasConstantEfficiency ? 0 : mwh * ((UnitsPerMwh(block, turbine) / turbine.UnitsPerMwh) - 1)
        );
    }

    /// <summary>At the best point, and on the lake's trajectory.</summary>
    public static double UnitsPerMwh(BlockModel block, Turbine turbine) =>
        turbine.UnitsPerMwh
        * (turbine.EfficiencySegments is [var best, ..] ? best.WaterFactor : 1)
        * HeadModel.WaterFactor(block, turbine);

    public static void AddDischarge(BlockModel block, int index, int column, double mwh, double extraMwh)
    {
        var turbine = block.Problem.Portfolio.Turbines[index];
        if (extraMwh != 0)
        {
            block.Program.RecordFlow(column, block.Problem.FlowLayout.ExtraWaterEntry(index), extraMwh);
        }

        block.AddRelease(turbine.From, column, turbine.UnitsPerMwh * (mwh + extraMwh));
        for (var i = 0; i < turbine.To.Count; i++)
        {
            block.AddArrival(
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
        foreach (var (number, held) in block.Block.HeldReserves)
        {
            var product = block.Problem.Portfolio.Reserves[number];
            if (product.Turbines[0] == index && held.Mw > 0)
            {
                (up, down) = (up + (product.UpFactor * held.Mw), down + (product.DownFactor * held.Mw));
                block.Program.AddColumn(held.Mw, held.Mw, (held.Price ?? block.ValueOf(product.Price)) * block.Hours);
            }
        }

        var missing = up + down - Math.Max(0, rangeMw);
        if (missing <= 1e-9)
        {
            return (up, down);
        }

        block.AddViolationColumn(LimitKind.Reserve, index, missing, missing, block.Hours);
        var fits = Math.Max(0, rangeMw) / (up + down);
        return (up * fits, down * fits);
    }
}
