using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Series;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using NodaTime;
using static HydroDaemon.Demo.SyntheticShapes;

namespace HydroDaemon.Demo;

/// <summary>
/// Simulates the inflow, wind and prices of an Alpine valley together: dear winters, a melt in summer, and weather that
/// lasts for days. The figures are chosen to look plausible, and are not fitted to data.
/// </summary>
/// <remarks>All three draw from one random generator, so the order of the draws decides the series of a seed.</remarks>
internal sealed class ValleySimulation
{
    private const int ColdestDay = 15;

    private const double BaseFlowM3PerSecond = 0.5;
    private const double PeakMeltM3PerSecond = 10;
    private const int PeakMeltDay = 195;
    private const double MeltWidthDays = 55;

    // The wind park's share of its capacity is a logistic function of these terms.
    private const double WindParkMw = 40;
    private const double WindOffset = 1.1;
    private const double WinterEffectOnWind = 0.5;
    private const double BreezeEffectOnWind = 1.2;

    // These shape the price level of a day.
    private const double BasePrice = 70;
    private const double WinterEffectOnPrice = 0.25;
    private const double WetnessEffectOnPrice = 0.2;
    private const double WeekendPriceFactor = 0.8;

    // These shape the price of an hour, as shares of the day's level.
    private const double OffPeakPriceShare = 0.95;
    private const double MorningPeakShare = 0.3;
    private const double EveningPeakShare = 0.45;
    private const double PeakWidthHours = 2.5;
    private const double WindEffectOnPrice = 0.35;
    private const double PriceNoiseStdDev = 0.04;

    private static readonly Duration Hour = Duration.FromHours(1);

    private readonly DateTimeZone zone;
    private readonly Random random;
    private readonly Ar1Process dailyMarket;
    private readonly Ar1Process dailyWetness;
    private readonly Ar1Process dailyRain;
    private readonly Ar1Process hourlyBreeze;

    public ValleySimulation(DateTimeZone zone, int seed)
    {
        this.zone = zone;
        random = new Xoshiro256StarStar(seed, threadSafe: false);
        dailyMarket = Ar1Process.CreateWithSpread(random, coefficient: 0.99, stationaryStdDev: 0.15);
        dailyWetness = Ar1Process.CreateWithSpread(random, coefficient: 0.98, stationaryStdDev: 0.15);
        dailyRain = Ar1Process.CreateWithSpread(random, coefficient: 0.7, stationaryStdDev: 0.25);
        hourlyBreeze = Ar1Process.CreateWithSpread(random, coefficient: 0.97, stationaryStdDev: 1);
    }

    /// <summary>The prices so far, in EUR/MWh by the hour.</summary>
    public List<Sample> Prices { get; } = [];

    /// <summary>The inflows so far, in m³/s by the day.</summary>
    public List<Sample> Inflows { get; } = [];

    /// <summary>The wind park's output so far, in MW by the hour.</summary>
    public List<Sample> Wind { get; } = [];

    /// <summary>Adds the values of the next day.</summary>
    public void SimulateDay(LocalDate date)
    {
        var start = zone.StartOfDay(date);
        var end = zone.StartOfDay(date.PlusDays(1));
        var market = dailyMarket.Advance();
        var wetness = dailyWetness.Advance();
        var rain = dailyRain.Advance();

        var melt = PeakMeltM3PerSecond * ComputeBell(date.DayOfYear, PeakMeltDay, MeltWidthDays);
        var inflow = (BaseFlowM3PerSecond + melt) * Math.Exp(wetness + rain);
        Inflows.Add(new Sample(start, end, Math.Round(inflow, digits: 3)));

        var winter = ComputeYearlyWave(date.DayOfYear, ColdestDay);
        var deviation = market + (WinterEffectOnPrice * winter) - (WetnessEffectOnPrice * wetness);
        var priceLevel = BasePrice * Math.Exp(deviation) * (IsWeekend(date) ? WeekendPriceFactor : 1);
        for (var hourStart = start; hourStart < end; hourStart += Hour)
        {
            SimulateHour(hourStart, winter, priceLevel);
        }
    }

    private void SimulateHour(Instant start, double winter, double priceLevel)
    {
        var breeze = hourlyBreeze.Advance();
        var calm = WindOffset - (WinterEffectOnWind * winter) - (BreezeEffectOnWind * breeze);
        var windShare = 1 / (1 + Math.Exp(calm));
        Wind.Add(new Sample(start, start + Hour, Math.Round(WindParkMw * windShare, digits: 2)));

        var localHour = start.InZone(zone).Hour;
        var morningPeak = MorningPeakShare * ComputeBell(localHour, centre: 8, PeakWidthHours);
        var eveningPeak = EveningPeakShare * ComputeBell(localHour, centre: 19, PeakWidthHours);
        var peaks = morningPeak + eveningPeak;
        var noise = Normal.Sample(random, 0, PriceNoiseStdDev);
        var priceShare = OffPeakPriceShare + peaks - (WindEffectOnPrice * windShare) + noise;
        Prices.Add(new Sample(start, start + Hour, Math.Round(priceLevel * priceShare, digits: 2)));
    }
}
