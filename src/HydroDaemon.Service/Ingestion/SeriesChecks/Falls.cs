using HydroDaemon.Planning.Cases;
using HydroDaemon.Service.Projection.Norms;

namespace HydroDaemon.Service.Ingestion.SeriesChecks;

/// <summary>Finds values that are far below what is usual for their series.</summary>
/// <remarks>
/// A real price may fall to nothing on a windy holiday, but it slides there over hours. A slip of unit comes in one
/// step from an ordinary value. Wind, sun, snow and machines have no lower limit at all.
/// </remarks>
internal static class Falls
{
    // A day of prices has fallen if its peak is this many times below the low peaks, and below the value before it.
    private const double PeakFactor = 3;
    private const double PeakStep = 2;

    // One value says less than a day of them, so it must fall further.
    private const double ValueFactor = 4;
    private const double ValueStep = 6;

    // A river recedes over days, and so does a load.
    private const double FlowFactor = 5;

    // A reserve market whose low days are above this share of its ordinary ones does not clear near zero.
    private const double FloorShare = 0.1;
    private const int MinDaysForFloor = 14;

    /// <summary>Whether a reserve price is known to keep away from zero.</summary>
    public static bool HasFloor(UsualDays year) =>
        year.Count >= MinDaysForFloor && year.Low.Low > FloorShare * year.Level.Median;

    public static Jump? Find(SeriesDefinition series, DaySummary values, DayLog log)
    {
        var norm = log.GetNorm(values.Day);
        return series.Kind switch
        {
            SeriesKind.Price => FindInPrices(values, norm.Recent, FindValueBefore(values, log)),

            // A reserve price may drop from one auction to the next, so only the lows of a whole year bound it.
            SeriesKind.ReservePrice when HasFloor(norm.Year) => FindInPrices(
                values,
                norm.Year,
                FindValueBefore(values, log)
            ),
            SeriesKind.Inflow or SeriesKind.Demand => FindInFlows(values, norm),
            _ => null,
        };
    }

    private static Jump? FindInPrices(DaySummary values, UsualDays usual, double valueBefore)
    {
        if (values.HasLevel && values.Count > 1)
        {
            var hasFallen = PeakFactor * values.Peak < usual.Peak.Low && PeakStep * values.Peak < valueBefore;
            return hasFallen ? Jump.Create(values.Peak, usual.Peak.Low, usual.Count) : null;
        }

        var isLow = values.Low >= 0 && ValueFactor * values.High < usual.Low.Low;
        var isSudden = valueBefore >= usual.Low.Median && valueBefore > ValueStep * values.High;
        return isLow && isSudden ? Jump.Create(values.High, usual.Low.Low, usual.Count) : null;
    }

    private static Jump? FindInFlows(DaySummary values, SeriesNorm norm)
    {
        // After a gap, a young series may be in a season that it has not seen.
        var usual = norm.Latest is null ? norm.Season.Value : norm.Recent;
        return FlowFactor * values.High < usual.Low.Low ? Jump.Create(values.High, usual.Low.Low, usual.Count) : null;
    }

    /// <summary>The last value that counts before these. After a long gap, an ordinary one stands in.</summary>
    private static double FindValueBefore(DaySummary values, DayLog log)
    {
        var sameDay = log.Find(values.Day);
        var before = sameDay?.End <= values.Start ? sameDay : log.GetNorm(values.Day).Latest;
        return before?.LastRun.Value ?? log.GetNorm(values.Day).Year.Level.Median;
    }
}
