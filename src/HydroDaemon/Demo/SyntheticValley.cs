using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Demo;

/// <summary>Invents histories, so that a case can be tried without data.</summary>
internal static class SyntheticValley
{
    public const string Warning = "Series without a file are synthetic, so these figures are only an example.";

    private const string PriceSeries = "spot";
    private const string InflowSeries = "river";
    private const string WindSeries = "wind";

    // These many whole years are enough to fit the seasons.
    private const int HistoryYears = 6;

    // The histories reach past the time of the plan, because tomorrow's prices are known today.
    private const int DaysAhead = 3;

    /// <summary>Gives each series that has no file a history that suits its kind and reaches a given time.</summary>
    public static CaseFile FillHistories(CaseFile file, Instant until)
    {
        var zone = file.Case.Live.TimeZone;
        var end = zone.DateOf(until).PlusDays(DaysAhead);
        var valley = Generate(new LocalDate(end.Year - HistoryYears, 1, 1), end, zone, seed: 1);
        var profiles = new SyntheticProfiles(valley[PriceSeries], zone);

        var histories = file.Histories.ToDictionary();
        foreach (var (index, series) in file.Case.Live.Series.Index())
        {
            if (histories.ContainsKey(series.Name))
            {
                continue;
            }

            histories[series.Name] = series.Kind switch
            {
                SeriesKind.Price => valley[PriceSeries],
                SeriesKind.Inflow => valley[InflowSeries],
                SeriesKind.Wind => valley[WindSeries],
                SeriesKind.ReservePrice => profiles.CreateReservePrices(seed: index),
                SeriesKind.Solar => profiles.CreateSolar(seed: index),
                SeriesKind.Demand => profiles.CreateDemand(seed: index),
                _ => TimeSeries.Empty,
            };
        }

        return file with
        {
            Histories = histories,
        };
    }

    /// <summary>
    /// Simulates the series <c>spot</c> in EUR/MWh and <c>wind</c> in MW by the hour, and <c>river</c> in m³/s by the
    /// day.
    /// </summary>
    /// <param name="end">The day after the last.</param>
    public static Dictionary<string, TimeSeries> Generate(LocalDate first, LocalDate end, DateTimeZone zone, int seed)
    {
        var simulation = new ValleySimulation(zone, seed);
        for (var date = first; date < end; date = date.PlusDays(1))
        {
            simulation.SimulateDay(date);
        }

        return new Dictionary<string, TimeSeries>
        {
            [PriceSeries] = new(simulation.Prices.ToArray()),
            [InflowSeries] = new(simulation.Inflows.ToArray()),
            [WindSeries] = new(simulation.Wind.ToArray()),
        };
    }
}
