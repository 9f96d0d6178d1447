using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Planning.Solvers.Model;

/// <summary>Output is flow times head. This is that product to first order, around the lake's trajectory and the turbine's usual output.</summary>
internal static class HeadModel
{
    /// <summary>The water that a MWh takes on the trajectory, against the nominal.</summary>
    public static double Water(BlockModel block, Turbine turbine) => turbine.Head is { } head ? head.NominalM / OnTrajectory(block, turbine).Metres : 1;

    /// <summary>The power that is gained or lost off the trajectory, at the mean of two levels.</summary>
    public static void AddDeviation(BlockModel block, Turbine turbine, int start, int end)
    {
        var (content, metres) = OnTrajectory(block, turbine);
        var usual = Math.Min(block.Value(turbine.Head!.UsualMw), block.Available(turbine.Name, turbine.MaxMw));
        var mwPerUnit = usual * block.Problem.Portfolio.Reservoirs[turbine.From].Curve!.MetresPerUnit(content) / metres;
        block.Feed(turbine.Zone, start, mwPerUnit / 2);
        block.Feed(turbine.Zone, end, mwPerUnit / 2);
        block.Feed(turbine.Zone, block.Linear.Column(content, content, 0), -mwPerUnit);
    }

    private static (double Content, double Metres) OnTrajectory(BlockModel block, Turbine turbine)
    {
        var lake = block.Problem.Portfolio.Reservoirs[turbine.From];
        var content = block.Value(lake.Trajectory!);
        return (content, lake.Curve!.MetresAt(content) - turbine.Head!.TailwaterM);
    }
}
