using NodaTime;

namespace HydroDaemon.Planning.Forecasting;

/// <summary>
/// Describes what the calendar explains of a series' logarithm: a yearly cycle, a weekly cycle, and how the size of the
/// remaining deviations varies over the year.
/// </summary>
internal sealed class Seasonality
{
    // A cycle that is fitted to only a part of the year would swing wildly in the rest.
    private const int MinDistinctDaysForYearlyCycle = 300;

    // This gives about four values for each day of the week.
    private const int MinDaysForWeeklyCycle = 28;

    // The weights depend on the cycle, so the two are estimated in turns.
    private const int ReweightingRounds = 2;

    // Keeps the weight of a year without any noise finite.
    private const double VarianceFloor = 1e-4;

    // More harmonics would follow the volatility more closely, and its noise too.
    private const int MaxVolatilityHarmonics = 2;

    // Deviations are divided by the volatility, and a fitted curve can dip to zero or below in a calm season.
    private const double MinVolatility = 0.3;

    // Residuals below this are rounding errors, and have no seasons.
    private const double NegligibleResidual = 1e-9;

    // By day of the year, from 0.
    private readonly double[] yearlyCycle;
    private readonly double[] volatility;

    // By day of the week, from Monday.
    private readonly double[] weeklyCycle = new double[7];

    /// <param name="logs">The logarithms of the daily means.</param>
    /// <param name="harmonics">How many pairs of sine and cosine make up the yearly cycle.</param>
    /// <param name="isMarket">
    /// Whether the series is a price. A market's wild years say little about its seasons, so they count less; and its
    /// volatility follows no calendar, so it is taken as constant.
    /// </param>
    public Seasonality(DailyValues logs, int harmonics, bool isMarket, bool hasWeeklyCycle)
    {
        var detrended = logs.SubtractYearlyMean();
        var days = detrended.ObservedDays().ToList();
        HasYearlyCycle = days.DistinctBy(observed => observed.Day.DayOfYear).Count() >= MinDistinctDaysForYearlyCycle;
        var cycleHarmonics = HasYearlyCycle ? harmonics : 0;

        yearlyCycle = FitYearlyCycle(days, cycleHarmonics);
        if (isMarket)
        {
            for (var round = 0; round < ReweightingRounds; round++)
            {
                yearlyCycle = RefitWithWildYearsCountingLess(detrended, cycleHarmonics);
            }
        }

        if (hasWeeklyCycle && days.Count >= MinDaysForWeeklyCycle)
        {
            weeklyCycle = FitWeeklyCycle(days);
        }

        var volatilityHarmonics = isMarket ? 0 : Math.Min(MaxVolatilityHarmonics, cycleHarmonics);
        volatility = FitVolatility(days, volatilityHarmonics);
    }

    /// <summary>Whether the data covers enough of the year to fit a yearly cycle.</summary>
    public bool HasYearlyCycle { get; }

    /// <summary>The ratio of the highest season to the lowest.</summary>
    public double YearlySwing => Math.Exp(yearlyCycle.Max() - yearlyCycle.Min());

    /// <summary>What the yearly and the weekly cycle add to the logarithm on a day.</summary>
    public double CycleOn(LocalDate day) => YearlyCycleOn(day) + WeeklyCycleOn(day);

    /// <summary>The size of the deviations in a day's season, relative to their mean size over the year.</summary>
    public double VolatilityOn(LocalDate day) => volatility[day.DayOfYear - 1];

    private static int DaysSinceMonday(LocalDate day) => day.DayOfWeek - IsoDayOfWeek.Monday;

    private static double[] FitYearlyCycle(List<ObservedDay> days, int harmonics)
    {
        var regression = new HarmonicRegression(harmonics);
        foreach (var (day, value) in days)
        {
            regression.AddObservation(day, value);
        }

        return regression.FitCycle();
    }

    /// <summary>Weights each day by the inverse of the variance of the residuals in the year around it.</summary>
    private double[] RefitWithWildYearsCountingLess(DailyValues detrended, int harmonics)
    {
        var squares = detrended.Map((day, value) => Math.Pow(value - YearlyCycleOn(day), 2));
        var excessOverYearlyMean = squares.SubtractYearlyMean();

        var regression = new HarmonicRegression(harmonics);
        foreach (var (i, value) in detrended.Values.Index())
        {
            if (!double.IsNaN(value))
            {
                var yearlyVariance = squares.Values[i] - excessOverYearlyMean.Values[i];
                regression.AddObservation(detrended.First.PlusDays(i), value, 1 / (yearlyVariance + VarianceFloor));
            }
        }

        return regression.FitCycle();
    }

    /// <summary>Averages what the yearly cycle leaves, for each day of the week.</summary>
    private double[] FitWeeklyCycle(List<ObservedDay> days)
    {
        var cycle = new double[7];
        foreach (var weekday in days.GroupBy(observed => DaysSinceMonday(observed.Day)))
        {
            cycle[weekday.Key] = weekday.Average(observed => observed.Value - YearlyCycleOn(observed.Day));
        }

        return cycle;
    }

    /// <summary>Fits a yearly cycle to the absolute residuals, and divides it by its mean.</summary>
    private double[] FitVolatility(List<ObservedDay> days, int harmonics)
    {
        var regression = new HarmonicRegression(harmonics);
        foreach (var (day, value) in days)
        {
            var residual = value - YearlyCycleOn(day) - WeeklyCycleOn(day);
            regression.AddObservation(day, Math.Abs(residual));
        }

        var sizes = regression.FitCycle();
        var meanSize = sizes.Average();
        var hasResiduals = meanSize > NegligibleResidual;
        return Array.ConvertAll(sizes, size => hasResiduals ? Math.Max(MinVolatility, size / meanSize) : 1);
    }

    private double YearlyCycleOn(LocalDate day) => yearlyCycle[day.DayOfYear - 1];

    private double WeeklyCycleOn(LocalDate day) => weeklyCycle[DaysSinceMonday(day)];
}
