namespace HydroDaemon.Planning.Solvers.Model;

internal static class GeneratorModel
{
    public static MachineRoom Add(BlockModel block, int index)
    {
        // An outage also lifts the duty to run.
        var generator = block.Problem.Portfolio.Generators[index];
        var most = block.Available(generator.Name, generator.MaxMw);
        var output = block.Power(generator.Zone, 1, Math.Clamp(block.Value(generator.MinMw), 0, most), most, 0);
        block.Linear.Record(output, block.Problem.Ledger.Generator(index), block.Hours);
        block.Produce(output, block.Hours, generator.Cost, generator.Burn, generator.FullCost);
        return new MachineRoom(output, 0, most);
    }
}
