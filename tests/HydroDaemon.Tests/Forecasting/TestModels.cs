using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Series;
using NodaTime;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Forecasting;

/// <summary>Fits daily models to histories that a test has made, so that it knows what they should find.</summary>
internal static class TestModels
{
    /// <summary>Makes a series with one value for each local day.</summary>
    public static TimeSeries DailySeries(DateInterval days, IEnumerable<double> values) =>
        new(days.Zip(values, DailySample).ToArray());

    public static SeriesModel FitRiver(TimeSeries history, string name = "river") =>
        FitRiver(new KnownSeries(history, TimeSeries.Empty), name);

    public static SeriesModel FitRiver(KnownSeries known, string name = "river") =>
        Fit(name, SeriesKind.Inflow, "m3/s", known);

    public static SeriesModel FitPrice(TimeSeries history) =>
        Fit("spot", SeriesKind.Price, "EUR/MWh", new KnownSeries(history, TimeSeries.Empty));

    public static SeriesModel FitWind(TimeSeries history) =>
        Fit("wind", SeriesKind.Wind, "MW", new KnownSeries(history, TimeSeries.Empty));

    private static SeriesModel Fit(string name, SeriesKind kind, string unit, KnownSeries known) =>
        new(new SeriesDefinition(name, kind, unit, File: null, Column: null, StaleAfter: Duration.Zero), known, Zurich);

    private static Sample DailySample(LocalDate day, double value) =>
        new(Zurich.StartOfDay(day), Zurich.StartOfDay(day.PlusDays(1)), value);
}
