using HydroDaemon.Contracts;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Reserves;

namespace HydroDaemon.Service.Ingestion;

/// <summary>Judges awards of reserve by the machines that may hold the product.</summary>
/// <remarks>One machine whose limit follows a series makes the total unknown, and then any award passes.</remarks>
internal static class AwardCheck
{
    /// <summary>Why a single result cannot be true and should wait for an operator, or null.</summary>
    public static string? GetQuarantineReason(ReserveResult result, Portfolio portfolio)
    {
        var product = portfolio.Reserves.First(reserve => reserve.Name == result.Product);
        var totalMw = SumInstalledMw(product, portfolio);
        return result.Mw > totalMw ? $"{result.Mw:G6} MW is more than its machines' {totalMw:G6}" : null;
    }

    /// <summary>
    /// An upper bound on the reserve that the machines can hold: the range between their least and their full load,
    /// which a symmetric product needs twice. Null if it is unknown.
    /// </summary>
    public static double? ComputeHoldableMw(ReserveProduct product, Portfolio portfolio)
    {
        var minLoadMw = product.Turbines.Sum(turbine => product.MinLoadMwOf(portfolio.Turbines[turbine]));
        return (SumInstalledMw(product, portfolio) - minLoadMw) / (product.UpFactor + product.DownFactor);
    }

    private static double? SumInstalledMw(ReserveProduct product, Portfolio portfolio)
    {
        var turbineMw = product.Turbines.Select(turbine => portfolio.Turbines[turbine].MaxMw.MaxValue);
        var pumpMw = product.Pumps.Select(pump => portfolio.Pumps[pump].MaxMw.MaxValue);
        return turbineMw.Concat(pumpMw).Aggregate((sum, mw) => sum + mw);
    }
}
