using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Series;
using MathNet.Numerics.Random;
using NodaTime;
using static HydroDaemon.Demo.SyntheticShapes;

namespace HydroDaemon.Demo;

/// <summary>Invents solar output, demand and reserve prices for the hours of a synthetic price series.</summary>
internal sealed class SyntheticProfiles(TimeSeries prices, DateTimeZone zone)
{
    // The shortest day lies about here, counted from the start of the year.
    private const int DarkestDay = -5;

    // The sun's height is a sum of these terms. Their total is its height at noon in midsummer.
    private const double MeanSunHeight = 0.3;
    private const double YearlySunSwing = 0.28;
    private const double DailySunSwing = 0.6;
    private const double MaxSunHeight = 1.18;
    private const double SolarParkMw = 40;

    // Demand swings by these shares of its mean.
    private const double WeekdayDemandMw = 105;
    private const double WeekendDemandMw = 88;
    private const double WinterEffectOnDemand = 0.1;
    private const double WeatherEffectOnDemand = 0.03;
    private const double NightDipShare = 0.18;
    private const double AfternoonDipShare = 0.07;

    private const double EnergyPricePerReservePrice = 3;

    /// <summary>Gives the MW of an hour.</summary>
    /// <param name="winter">Runs from −1 in midsummer to 1 in midwinter.</param>
    /// <param name="weather">A random deviation of about ±1 that lasts for days.</param>
    private delegate double HourlyProfile(LocalDateTime time, double winter, double weather);

    public TimeSeries CreateSolar(int seed) => CreateHourly(ComputeSolarMw, seed);

    public TimeSeries CreateDemand(int seed) => CreateHourly(ComputeDemandMw, seed);

    /// <summary>Creates prices for four-hour blocks that follow the energy price, with swings of their own.</summary>
    public TimeSeries CreateReservePrices(int seed)
    {
        var random = new Xoshiro256StarStar(seed, threadSafe: false);
        var swing = new Ar1Process(random, coefficient: 0.98, innovationStdDev: 0.07);
        var samples = new List<Sample>();
        foreach (var block in CalendarStep.FourHours.PeriodsOverlapping(new Interval(prices.Start, prices.End), zone))
        {
            var typicalPrice = prices.AverageOver(block).Mean / EnergyPricePerReservePrice;
            var price = typicalPrice * Math.Exp(swing.Advance());
            samples.Add(new Sample(block.Start, block.End, Math.Round(price, digits: 2)));
        }

        return new TimeSeries(samples.ToArray());
    }

    private static double ComputeSolarMw(LocalDateTime time, double winter, double weather)
    {
        var daylight = ComputeDailyWave(time.Hour, peakHour: 12.5, periodHours: 24);
        var sunHeight = MeanSunHeight - (YearlySunSwing * winter) + (DailySunSwing * daylight);
        var clearSkyMw = SolarParkMw * Math.Max(0, sunHeight / MaxSunHeight);
        var cloudiness = Math.Exp(-1 - weather);
        return clearSkyMw / (1 + cloudiness);
    }

    private static double ComputeDemandMw(LocalDateTime time, double winter, double weather)
    {
        var meanMw = IsWeekend(time.Date) ? WeekendDemandMw : WeekdayDemandMw;
        var level = 1 + (WinterEffectOnDemand * winter) + (WeatherEffectOnDemand * weather);
        var nightDip = NightDipShare * ComputeDailyWave(time.Hour, peakHour: 2, periodHours: 24);
        var afternoonDip = AfternoonDipShare * ComputeDailyWave(time.Hour, peakHour: 3, periodHours: 12);
        return meanMw * (level - nightDip - afternoonDip);
    }

    private TimeSeries CreateHourly(HourlyProfile profile, int seed)
    {
        var random = new Xoshiro256StarStar(seed, threadSafe: false);
        var weather = new Ar1Process(random, coefficient: 0.98, innovationStdDev: 0.2);
        var samples = new List<Sample>();
        foreach (var hour in prices.Samples)
        {
            var time = hour.Time.Start.InZone(zone).LocalDateTime;
            var winter = ComputeYearlyWave(time.DayOfYear, DarkestDay);
            var mw = profile(time, winter, weather.Advance());
            samples.Add(hour with { Value = Math.Round(mw, digits: 2) });
        }

        return new TimeSeries(samples.ToArray());
    }
}
