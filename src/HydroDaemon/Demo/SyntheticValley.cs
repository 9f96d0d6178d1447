using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using NodaTime;

namespace HydroDaemon.Demo;

/// <summary>Invented prices, inflow and wind with the looks of an Alpine valley: dear winters, a melt in summer, and weather that lasts for days.</summary>
internal static class SyntheticValley
{
    public const string Warning = "Series without a file are synthetic, so these figures are only an example.";

    /// <summary>Gives each series that has no file a history until a time, by its kind.</summary>
    public static CaseFile FillHistories(CaseFile file, Instant until)
    {
        var (zone, end) = (file.Case.Live.TimeZone, file.Case.Live.TimeZone.DateOf(until).PlusDays(3));
        var valley = Generate(new LocalDate(end.Year - 6, 1, 1), end, zone, 1);
        var missing = file.Case.Live.Series.Index().Where(series => !file.Histories.ContainsKey(series.Item.Name));
        return file with
        {
            Histories = file
                .Histories.Concat(
                    missing.Select(series =>
                        KeyValuePair.Create(
                            series.Item.Name,
                            series.Item.Kind switch
                            {
                                SeriesKind.Price => valley["spot"],
                                SeriesKind.Inflow => valley["river"],
                                SeriesKind.Wind => valley["wind"],
                                SeriesKind.ReservePrice => Auctions(valley["spot"], zone, series.Index),
                                SeriesKind.Solar => Hourly(valley["spot"], zone, series.Index, Sun),
                                SeriesKind.Demand => Hourly(valley["spot"], zone, series.Index, Load),
                                _ => TimeSeries.Empty,
                            }
                        )
                    )
                )
                .ToDictionary(),
        };
    }

    /// <returns>The series <c>spot</c> in EUR/MWh and <c>wind</c> in MW by the hour, and <c>river</c> in m³/s by the day.</returns>
    public static Dictionary<string, TimeSeries> Generate(LocalDate first, LocalDate end, DateTimeZone zone, int seed)
    {
        var random = new Xoshiro256StarStar(seed, threadSafe: false);
        List<Sample> spot = [],
            river = [],
            wind = [];
        double market = 0,
            wetness = 0,
            rain = 0,
            breeze = 0;
        for (var date = first; date < end; date = date.PlusDays(1))
        {
            var day = new Interval(zone.StartOfDay(date), zone.StartOfDay(date.PlusDays(1)));
            var winter = Math.Cos(2 * Math.PI * (date.DayOfYear - 15) / 365.25);
            var melt = Math.Exp(-Math.Pow((date.DayOfYear - 195) / 55.0, 2));
            (market, wetness, rain) = (Next(market, 0.99, 0.15), Next(wetness, 0.98, 0.15), Next(rain, 0.7, 0.25));
            river.Add(new Sample(day.Start, day.End, Math.Round((0.5 + (10 * melt)) * Math.Exp(wetness + rain), 3)));
            var level =
                70
                * Math.Exp(market + (0.25 * winter) - (0.2 * wetness))
                * (date.DayOfWeek >= IsoDayOfWeek.Saturday ? 0.8 : 1);
            for (var hour = day.Start; hour < day.End; hour += Duration.FromHours(1))
            {
                breeze = Next(breeze, 0.97, 1);
                var output = 1 / (1 + Math.Exp(1.1 - (0.5 * winter) - (1.2 * breeze)));
                var clock = hour.InZone(zone).Hour;
                var peaks =
                    (0.3 * Math.Exp(-Math.Pow((clock - 8) / 2.5, 2)))
                    + (0.45 * Math.Exp(-Math.Pow((clock - 19) / 2.5, 2)));
                var next = hour + Duration.FromHours(1);
                wind.Add(new Sample(hour, next, Math.Round(40 * output, 2)));
                spot.Add(
                    new Sample(hour, next, Math.Round(level * (0.95 + peaks - (0.35 * output) + Next(0, 0, 0.04)), 2))
                );
            }
        }

        return new()
        {
            ["spot"] = new(spot.ToArray()),
            ["river"] = new(river.ToArray()),
            ["wind"] = new(wind.ToArray()),
        };

        // An autoregression with the given spread in the long run.
        double Next(double value, double keep, double spread) =>
            (keep * value) + Normal.Sample(random, 0, spread * Math.Sqrt(1 - (keep * keep)));
    }

    // A park of 40 MW.
    private static double Sun(LocalDateTime time, double winter, double weather) =>
        40
        * Math.Max(0, (0.3 - (0.28 * winter) + (0.6 * Math.Cos(Math.PI * (time.Hour - 12.5) / 12))) / 1.18)
        / (1 + Math.Exp(-1 - weather));

    // About 100 MW.
    private static double Load(LocalDateTime time, double winter, double weather) =>
        (time.DayOfWeek >= IsoDayOfWeek.Saturday ? 88 : 105)
        * (
            1
            + (0.1 * winter)
            + (0.03 * weather)
            - (0.18 * Math.Cos(Math.PI * (time.Hour - 2) / 12))
            - (0.07 * Math.Cos(Math.PI * (time.Hour - 3) / 6))
        );

    private static TimeSeries Hourly(
        TimeSeries hours,
        DateTimeZone zone,
        int seed,
        Func<LocalDateTime, double, double, double> shape
    )
    {
        var (random, weather) = (new Xoshiro256StarStar(seed, threadSafe: false), 0.0);
        return new(Array.ConvertAll(hours.Samples.ToArray(), hour =>
            {
                var time = hour.Time.Start.InZone(zone).LocalDateTime;
                weather = (0.98 * weather) + Normal.Sample(random, 0, 0.2);
                return new Sample(
                    hour.Time.Start,
                    hour.Time.End,
                    Math.Round(shape(time, Math.Cos(2 * Math.PI * (time.DayOfYear + 5) / 365.25), weather), 2)
                );
            }));
    }

    // By four-hour blocks: a third of the energy price, with swings of its own.
    private static TimeSeries Auctions(TimeSeries spot, DateTimeZone zone, int seed)
    {
        var (random, swing) = (new Xoshiro256StarStar(seed, threadSafe: false), 0.0);
        return new(
            CalendarStep
                .FourHours.PeriodsOverlapping(new Interval(spot.Start, spot.End), zone)
                .Select(block => new Sample(
                    block.Start,
                    block.End,
                    Math.Round(
                        spot.AverageOver(block).Mean
                            / 3
                            * Math.Exp(swing = (0.98 * swing) + Normal.Sample(random, 0, 0.07)),
                        2
                    )
                ))
                .ToArray()
        );
    }
}
