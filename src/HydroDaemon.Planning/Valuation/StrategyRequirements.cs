using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Cases.Reserves;
using HydroDaemon.Planning.Valuation.Dispatch;

namespace HydroDaemon.Planning.Valuation;

/// <summary>Decides whether a portfolio is simple enough to be run as a <see cref="StoragePlant"/>.</summary>
internal static class StrategyRequirements
{
    // A very large storage gets a coarse grid. Beyond this loss of a limit, the planner values the plant instead.
    private const double MaxGridLoss = 0.03;

    /// <summary>
    /// What the hour's terms and the day's dynamic program read. Nothing spills from a storage without inflow, and the
    /// valuation sets its own end condition, so those fields change nothing.
    /// </summary>
    private static readonly FeatureSet SupportedFeatures = new(
        Feature.MinLevel,
        Feature.MaxSpill,
        Feature.SpillCost,
        Feature.CrestSpillway,
        Feature.EndConditions,
        Feature.FallingEndValue,
        Feature.TurbineMinLoad,
        Feature.TurbineCost,
        Feature.TurbineFuel,
        Feature.PumpCost,
        Feature.ReversibleMachine,
        Feature.Renewables,
        Feature.FullCost,
        Feature.HydroCommitment,
        Feature.StartCost,
        Feature.NoLoadCost,
        Feature.ChangeCost,
        Feature.TradeLimits,
        Feature.ZoneGridFee,
        Feature.ReserveProducts,
        Feature.SustainedReserve,
        Feature.PooledReserve
    );

    /// <summary>Returns the first requirement that a portfolio fails, or null if it meets them all.</summary>
    /// <returns>Words that complete the sentence "The strategies need …".</returns>
    public static string? FindUnmet(Portfolio portfolio)
    {
        if (SupportedFeatures.FindUnsupported(portfolio) is { } feature)
        {
            return $"a plant without {feature.Description}";
        }

        if (portfolio.Generators.Count > 1)
        {
            return "at most one renewable plant";
        }

        // A renewable plant by itself needs nothing more.
        if (portfolio is { Reservoirs: [], Reserves: [] })
        {
            return null;
        }

        if (!HasOneStorage(portfolio))
        {
            return "one storage that starts within its limits, with one turbine and one pump";
        }

        if (!AreSimpleReserves(portfolio.Reserves))
        {
            return "at most one reserve product each way, of one period of at most a day";
        }

        var gridLoss = new LevelGridChooser(portfolio).Choose().Loss;
        return gridLoss > MaxGridLoss ? "a storage that its turbine empties within weeks" : null;
    }

    private static bool HasOneStorage(Portfolio portfolio) =>
        portfolio is { Reservoirs: [var lake], Turbines: [var turbine], Pumps: [var pump] }
        && lake.InitialLevel >= lake.MinLevel.MaxValue
        && turbine.MaxMw.MaxValue > 0
        && pump.MaxMw.MaxValue > 0;

    private static bool AreSimpleReserves(IReadOnlyList<ReserveProduct> products)
    {
        var upwardCount = products.Count(product => product.UpFactor > 0);
        var downwardCount = products.Count(product => product.DownFactor > 0);
        var periodsDiffer = products.Any(product => product.Period != products[0].Period);
        var anyOutlastsDay = products.Any(product => product.Period > CalendarStep.Day);
        return upwardCount <= 1 && downwardCount <= 1 && !periodsDiffer && !anyOutlastsDay;
    }
}
