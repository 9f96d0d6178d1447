using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using NodaTime;

namespace HydroDaemon.Demo;

/// <summary>Invented prices, inflow and wind with the looks of an Alpine valley: dear winters, a melt in summer, and weather that lasts for days.</summary>
internal static class SyntheticValley
{
    /// <returns>The series <c>spot</c> in EUR/MWh and <c>wind</c> in MW by the hour, and <c>river</c> in m³/s by the day.</returns>
    public static Dictionary<string, TimeSeries> Generate(LocalDate first, LocalDate end, DateTimeZone zone, int seed)
    {
        var random = new Xoshiro256StarStar(seed, threadSafe: false);
        List<Sample> spot = [], river = [], wind = [];
        double market = 0, wetness = 0, rain = 0, breeze = 0;
        for (var date = first; date < end; date = date.PlusDays(1))
        {
            var day = new Interval(zone.StartOf(date), zone.StartOf(date.PlusDays(1)));
            var winter = Math.Cos(2 * Math.PI * (date.DayOfYear - 15) / 365.25);
            var melt = Math.Exp(-Math.Pow((date.DayOfYear - 195) / 55.0, 2));
            (market, wetness, rain) = (Next(market, 0.99, 0.15), Next(wetness, 0.98, 0.15), Next(rain, 0.7, 0.25));
            river.Add(new Sample(day.Start, day.End, Math.Round((0.5 + (10 * melt)) * Math.Exp(wetness + rain), 3)));
            var level = 70 * Math.Exp(market + (0.25 * winter) - (0.2 * wetness)) * (date.DayOfWeek >= IsoDayOfWeek.Saturday ? 0.8 : 1);
            for (var hour = day.Start; hour < day.End; hour += Duration.FromHours(1))
            {
                breeze = Next(breeze, 0.97, 1);
                var output = 1 / (1 + Math.Exp(1.1 - (0.5 * winter) - (1.2 * breeze)));
                var clock = hour.InZone(zone).Hour;
                var peaks = (0.3 * Math.Exp(-Math.Pow((clock - 8) / 2.5, 2))) + (0.45 * Math.Exp(-Math.Pow((clock - 19) / 2.5, 2)));
                var next = hour + Duration.FromHours(1);
                wind.Add(new Sample(hour, next, Math.Round(40 * output, 2)));
                spot.Add(new Sample(hour, next, Math.Round(level * (0.95 + peaks - (0.35 * output) + Next(0, 0, 0.04)), 2)));
            }
        }

        return new() { ["spot"] = new(spot.ToArray()), ["river"] = new(river.ToArray()), ["wind"] = new(wind.ToArray()) };

        // An autoregression with the given spread in the long run.
        double Next(double value, double keep, double spread) => (keep * value) + Normal.Sample(random, 0, spread * Math.Sqrt(1 - (keep * keep)));
    }
}
