namespace HydroDaemon.Planning.Solvers.Model.Assets;

/// <summary>Adds a thermal or renewable generator to a block.</summary>
/// <remarks>
/// Its output g meets mustRun ≤ g ≤ available. <see cref="CommitmentModel"/> adds what depends on its being on.
/// </remarks>
internal static class GeneratorModel
{
    public static OperatingRange Add(BlockModel block, int index)
    {
        var generator = block.Portfolio.Generators[index];
        var availableMw = block.AvailableMw(generator.Name, generator.MaxMw);

        // An outage also lifts the duty to run.
        var mustRunMw = Math.Clamp(block.ValueOf(generator.MinMw), 0, availableMw);

        var output = block.AddSupplyColumn(generator.Zone, mustRunMw, availableMw);
        block.Program.RecordFlow(output, block.FlowLayout.GeneratorEntry(index), block.Hours);
        block.AddProductionCost(output, mwh: block.Hours, generator.Cost, generator.Fuel, generator.FullCost);
        return new OperatingRange(output, FloorMw: 0, availableMw);
    }
}
