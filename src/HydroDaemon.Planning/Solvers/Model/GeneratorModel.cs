namespace HydroDaemon.Planning.Solvers.Model;

internal static class GeneratorModel
{
    public static OperatingRange Add(BlockModel block, int index)
    {
        // An outage also lifts the duty to run.
        var generator = block.Problem.Portfolio.Generators[index];
        var most = block.AvailableMw(generator.Name, generator.MaxMw);
        var output = block.AddPowerColumn(
            generator.Zone,
            1,
            Math.Clamp(block.ValueOf(generator.MinMw), 0, most),
            most,
            0
        );
        block.Program.RecordFlow(output, block.Problem.FlowLayout.GeneratorEntry(index), block.Hours);
        block.AddProductionCost(output, block.Hours, generator.Cost, generator.Fuel, generator.FullCost);
        return new OperatingRange(output, 0, most);
    }
}
