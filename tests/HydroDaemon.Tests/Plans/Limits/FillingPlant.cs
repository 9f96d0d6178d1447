using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies;
using NodaTime;

namespace HydroDaemon.Tests.Plans.Limits;

/// <summary>A lake that must hold 40 hm³ in July and August, and gets 0.0864 hm³ a day.</summary>
internal static class FillingPlant
{
    public const double InflowPerDay = 0.0864;
    public const double MwhPerHm3 = 2000;
    public const double PeakPrice = 120;

    public const string Text = """
        name: plant
        horizon: {timeZone: UTC, step: month, stages: 8}
        reservoirs:
          lake: {unit: hm3, max: 100, initial: 20, inflow: 1, endValue: 100000, min: {default: 0, ranges: [{from: 07-01, to: 08-31, value: 40}]}}
        turbines: {unit: {from: lake, maxMw: 100, kwhPerM3: 2}}
        zones: {market: {price: spot}}
        series: {spot: {kind: price, unit: EUR/MWh}}
        """;

    public static readonly Interval AllTime = new(Midnight(2019, 1, 1), Midnight(2026, 1, 1));

    /// <summary>The peak price on weekdays from 8 to 20, and half of it otherwise.</summary>
    public static readonly TimeSeries Prices = new(
        CalendarSteps
            .SplitIntoHours(AllTime)
            .Select(hour => new Sample(hour.Start, hour.End, PriceAt(hour.Start)))
            .ToArray()
    );

    public static Instant Midnight(int year, int month, int day) => Instant.FromUtc(year, month, day, 0, 0);

    public static Plan Solve(string text, Instant at, string? method = null)
    {
        var series = new Dictionary<string, TimeSeries> { ["spot"] = Prices };
        var history = new HistoricalData(Synthetic.File(text).Case, series);
        var options = method is null ? new SolveOptions() : new SolveOptions { Method = method };
        return Planner.Solve(history.Case, history.InputsKnownAt(at), options);
    }

    private static double PriceAt(Instant time)
    {
        var utc = time.InUtc();
        var isPeak = utc.DayOfWeek <= IsoDayOfWeek.Friday && utc.Hour is >= 8 and < 20;
        return isPeak ? PeakPrice : PeakPrice / 2;
    }
}
