using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Planning.Solvers.Model;

internal static class GeneratorModel
{
    public static void Add(BlockModel block, Generator generator)
    {
        // An outage also lifts the duty to run.
        var most = block.Available(generator.Name, generator.MaxMw);
        block.Power(generator.Zone, 1, Math.Clamp(block.Value(generator.MinMw), 0, most), most, block.Value(generator.Cost));
    }
}
