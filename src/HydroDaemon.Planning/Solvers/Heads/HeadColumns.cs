using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Solvers.Model;
using HydroDaemon.Planning.Solvers.Model.Assets;

namespace HydroDaemon.Planning.Solvers.Heads;

/// <summary>Remembers where a turbine with a head is in one block, and reads what its water really gives.</summary>
/// <remarks>
/// The water that the program discharged gives its energy at the head of the solution's own level, up to the capacity.
/// The difference from the program's output is sold or bought at the market's price.
/// </remarks>
internal sealed class HeadColumns
{
    // An output that is this close to a limit lies on it.
    private const double LimitToleranceMw = 1e-6;

    private readonly Turbine turbine;
    private readonly Reservoir lake;
    private readonly HeadPoint reference;
    private readonly int outputColumn;
    private readonly int startColumn;
    private readonly int endColumn;
    private readonly int[] waterRows;
    private readonly double hours;
    private readonly double price;
    private readonly double marginPerMwh;
    private readonly double waterFactor;
    private readonly double ceilingMw;

    // The MW by which the capacity exceeds what the most discharge gives at the reference level.
    private readonly double spareMw;

    /// <param name="block">The block that was just built.</param>
    public HeadColumns(BlockModel block, int index, LevelModel level)
    {
        Block = block.Context.Block;
        Turbine = index;
        turbine = block.Portfolio.Turbines[index];
        lake = block.Portfolio.Reservoirs[turbine.From];
        reference = HeadModel.ReferencePoint(block, index);
        outputColumn = block.Turbines[index].Column;
        startColumn = level.StartColumn;
        endColumn = level.EndColumn;
        waterRows = [.. block.WaterBalanceRows];
        hours = block.Hours;
        price = HeadModel.MarketPrice(block, turbine);
        marginPerMwh = price - RunningCosts.PerMwh(turbine.Cost, turbine.Fuel, block.Context);
        waterFactor = TurbineModel.UnitsPerMwh(block, index) / turbine.UnitsPerMwh;
        ceilingMw = block.Turbines[index].CeilingMw;
        spareMw = block.AvailableMw(turbine.Name, turbine.MaxMw) - TurbineModel.AvailableMw(block, index);
    }

    public int Block { get; }

    public int Turbine { get; }

    /// <summary>Puts the true energy and revenue into a flow vector. The water stays the same.</summary>
    public void CorrectFlows(Span<double> flows, FlowLayout layout, ReadOnlySpan<double> values)
    {
        var extraMwh = ReadExtraMwh(values);
        flows[FlowLayout.TurbineEntry(Turbine)] += extraMwh;
        flows[layout.ExtraWaterEntry(Turbine)] -= extraMwh;
        flows[layout.Revenues.MachineEntry(MachineKind.Turbine, Turbine)] += extraMwh * price;
    }

    /// <summary>The true profit less that of the program, not discounted.</summary>
    public double ReadCorrection(ReadOnlySpan<double> values)
    {
        var creditedForLevel = reference.ProfitPerUnit * (ReadLevel(values) - reference.Level);
        return (ReadExtraMwh(values) * marginPerMwh) - creditedForLevel;
    }

    /// <summary>Reads the point around which this solution would be linearised.</summary>
    /// <param name="moneyWeight">What the objective makes of one unit of money in this node.</param>
    public HeadPoint ReadPoint(ReadOnlySpan<double> values, ReadOnlySpan<double> duals, double moneyWeight)
    {
        var level = ReadLevel(values);
        var outputMw = Math.Max(0, values[outputColumn]);
        var valuePerMwh = Math.Max(0, marginPerMwh);
        var waterValuePerMwh = moneyWeight > 0 ? Math.Max(0, ReadValueOfWaterPerMwh(duals, moneyWeight)) : valuePerMwh;
        if (!RaisesOutput(outputMw))
        {
            // The market's price limits the value, since a dual may hold a penalty.
            valuePerMwh = Math.Min(waterValuePerMwh, valuePerMwh);
        }

        var mwh = outputMw * hours;
        var profitPerUnit = valuePerMwh * mwh * turbine.Head!.GainPerUnit(lake, level);
        return new HeadPoint(level, values[endColumn], profitPerUnit, waterValuePerMwh, Math.Abs(price) * mwh);
    }

    /// <summary>The true energy less that of the program.</summary>
    private double ReadExtraMwh(ReadOnlySpan<double> values)
    {
        var plannedMw = Math.Max(0, values[outputColumn]);
        var water = turbine.WaterFor(plannedMw, turbine.Head!.RatioAt(lake, reference.Level));
        var trueMw = turbine.OutputFrom(water, turbine.Head.RatioAt(lake, ReadLevel(values)));
        return (Math.Min(trueMw, ceilingMw + spareMw) - plannedMw) * hours;
    }

    private double ReadLevel(ReadOnlySpan<double> values) => (values[startColumn] + values[endColumn]) / 2;

    /// <summary>Whether more head gives more output, as it does where discharge binds. Otherwise it saves water.</summary>
    private bool RaisesOutput(double outputMw)
    {
        var isAtCeiling = outputMw >= ceilingMw - LimitToleranceMw;
        return isAtCeiling ? spareMw > LimitToleranceMw : turbine.DataSheet.HasPowerCurve;
    }

    private double ReadValueOfWaterPerMwh(ReadOnlySpan<double> duals, double moneyWeight)
    {
        // The dual of a water balance is what one unit less adds to the objective.
        var waterValues = new double[waterRows.Length];
        for (var reservoir = 0; reservoir < waterValues.Length; reservoir++)
        {
            waterValues[reservoir] = -duals[waterRows[reservoir]] / moneyWeight;
        }

        return waterFactor * turbine.ValueOfWaterPerMwh(waterValues);
    }
}
