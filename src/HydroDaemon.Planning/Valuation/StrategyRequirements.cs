using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Planning.Valuation;

/// <summary>Decides whether a portfolio is simple enough to be run as a <see cref="StoragePlant"/>.</summary>
internal static class StrategyRequirements
{
    // A very large storage gets a coarse grid. Beyond this loss of a limit, the planner values the plant instead.
    private const double MaxGridLoss = 0.03;

    /// <summary>Returns the first requirement that a portfolio fails, or null if it meets them all.</summary>
    /// <returns>Words that complete the sentence "The strategies need …".</returns>
    public static string? FindUnmet(Portfolio portfolio)
    {
        if (!TradesOnOneMarket(portfolio))
        {
            return "one market, without demand, contracts or maintenance";
        }

        if (portfolio.Generators is not ([] or [{ IsThermal: false }]))
        {
            return "at most one renewable plant, and no thermal one";
        }

        // A renewable plant by itself needs nothing more.
        if (portfolio is { Reservoirs: [], Reserves: [] })
        {
            return null;
        }

        if (!HasOneSimpleStorage(portfolio))
        {
            return "one storage without inflow, with one turbine, one pump and constant limits";
        }

        if (!portfolio.GetCommittedMachines().All(machine => IsSimpleCommitment(machine.Commitment)))
        {
            return "machines that start from rest, without least times or losses";
        }

        if (!AreSimpleReserves(portfolio.Reserves))
        {
            return "at most one reserve product each way, of one period of at most a day, without activation";
        }

        var gridLoss = new LevelGridChooser(portfolio).Choose().Loss;
        return gridLoss > MaxGridLoss ? "a storage that its turbine empties within weeks" : null;
    }

    private static bool TradesOnOneMarket(Portfolio portfolio) =>
        portfolio is { Zones: [var zone], Gates: [], Contracts: [], Maintenance: [] }
        && zone is { Price: not null, SpinningReserveMw: null }
        && IsZero(zone.DemandMw);

    private static bool HasOneSimpleStorage(Portfolio portfolio) =>
        portfolio is { Reservoirs: [var lake], Turbines: [var turbine], Pumps: [var pump] }
        && IsSimpleLake(lake)
        && turbine.HasConstantEfficiency
        && IsPositiveConstant(turbine.MaxMw)
        && IsPositiveConstant(pump.MaxMw);

    private static bool IsSimpleLake(Reservoir lake)
    {
        var isClosed = IsZero(lake.Inflow) && IsZero(lake.MinSpill) && lake.MinOutflow is null;
        var hasConstantLimits = lake is { Min: ConstantParameter, Max: ConstantParameter, IsIntake: false };
        var hasNoOtherLimits = lake is { FloodRoom: null, MaxRisePerDay: null, MaxFallPerDay: null };
        var startsTooLow = lake.InitialLevel < lake.Min.MaxValue;
        return isClosed && hasConstantLimits && hasNoOtherLimits && !startsTooLow;
    }

    /// <summary>The dynamic program remembers only the last hour's load, and starts with both machines off.</summary>
    private static bool IsSimpleCommitment(UnitCommitment commitment) =>
        commitment is { IsContinuous: false, MinUpHours: 0, DownTimeMemoryHours: 0, LossMw: 0, InitialMw: 0 };

    private static bool AreSimpleReserves(IReadOnlyList<ReserveProduct> products)
    {
        var upwardCount = products.Count(product => product.UpFactor > 0);
        var downwardCount = products.Count(product => product.DownFactor > 0);
        var periodsDiffer = products.Any(product => product.Period != products[0].Period);
        var anyOutlastsDay = products.Any(product => product.Period > CalendarStep.Day);
        var anyIsActivated = products.Any(product => product.Activation is not null);
        return upwardCount <= 1 && downwardCount <= 1 && !periodsDiffer && !anyOutlastsDay && !anyIsActivated;
    }

    private static bool IsZero(Parameter parameter) => parameter is ConstantParameter { Number: 0 };

    private static bool IsPositiveConstant(Parameter parameter) => parameter is ConstantParameter { Number: > 0 };
}
