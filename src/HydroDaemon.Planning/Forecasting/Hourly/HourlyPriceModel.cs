using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting.Hourly;

/// <summary>Models how hourly prices move around the level of their day.</summary>
/// <remarks>
/// <code>
/// price + shift = day's level · (1 + cycle + wind effect · wind anomaly + noise)
/// </code>
/// A day's level is that of the two weeks around it, with the seasonality of its own date and weekday. The cycle
/// depends on the season, the type of day and the hour (compare Keles, equation 4.3). The wind anomaly is the capacity
/// factor less what is normal at that time, and its effect is the merit-order effect (his section 5.2.3). Cycle and
/// wind effect are regressed out in turn, and <see cref="PriceNoise"/> models the rest.
/// </remarks>
internal sealed class HourlyPriceModel
{
    // The level is the mean from this many days before a day to as many after it. Slower moves are the daily model's.
    private const int LevelRadiusDays = 7;

    // This is one year. Recent years count most, because solar power keeps deepening the dip at noon.
    private const double CycleHalfLifeHours = 8766;

    // Gives a cell without data the slope 0, instead of 0 / 0.
    private const double Ridge = 1e-6;

    // The cycle tells apart four seasons, and workdays, Saturdays and Sundays. The wind effect has only two day types.
    private const int CycleDayTypeCount = 3;
    private const int CycleCellCount = 4 * CycleDayTypeCount * 24;
    private const int WindCellCount = 2 * 24;

    // Indexed by CycleCell and by WindCell.
    private readonly double[] cycle;
    private readonly double[] windEffects;

    /// <param name="kind">The model of the noise.</param>
    /// <param name="wind">The wind that moves the price, if any.</param>
    public HourlyPriceModel(SeriesModel model, ModelKind kind, HourlyWindModel? wind)
    {
        var fit = model.Fit;
        var hours = CalendarSteps.SplitIntoHours(new Interval(fit.Data.Start, fit.Data.End));
        var calendar = CalendarHour.FromHours(hours, model.Zone);
        var residuals = ComputeRelativePrices(fit, hours, calendar);

        cycle = RegressOut(residuals, CreateCycleRegressors(calendar), CycleCellCount);
        windEffects = wind is null
            ? new double[WindCellCount]
            : RegressOut(residuals, CreateWindRegressors(wind, fit.Days, hours, calendar), WindCellCount);

        var meanResidual = residuals.Where(double.IsFinite).DefaultIfEmpty().Average();
        var centredResiduals = Array.ConvertAll(residuals, residual => residual - meanResidual);
        Noise = new PriceNoise(centredResiduals, calendar, kind);
    }

    public PriceNoise Noise { get; }

    /// <summary>The mean of <see cref="WindEffectAt"/> over the hours of a workday and of a weekend day.</summary>
    public double MeritOrderEffect => windEffects.Average();

    /// <summary>By what share of its day's level the price is typically higher in an hour.</summary>
    public double CycleAt(CalendarHour hour) => cycle[CycleCell(hour)];

    /// <summary>By what share of its day's level the price changes if the wind rises by its whole capacity.</summary>
    public double WindEffectAt(CalendarHour hour) => windEffects[WindCell(hour)];

    private static int CycleCell(CalendarHour hour)
    {
        // Each season has three months, and winter starts with December.
        var monthsSinceDecember = (hour.Month + 1) % 12;
        var season = monthsSinceDecember / 3;
        var dayType = hour.Weekday switch
        {
            CalendarHour.Saturday => 1,
            CalendarHour.Sunday => 2,
            _ => 0,
        };
        return (((season * CycleDayTypeCount) + dayType) * 24) + hour.Hour;
    }

    private static int WindCell(CalendarHour hour) => hour.IsWeekend ? 24 + hour.Hour : hour.Hour;

    /// <summary>Computes <c>(price + shift) / day's level − 1</c> for each hour, with NaN in gaps.</summary>
    private static double[] ComputeRelativePrices(SeriesFit fit, Interval[] hours, CalendarHour[] calendar)
    {
        var levels = ComputeDailyLevels(fit);
        var relativePrices = new double[hours.Length];
        for (var t = 0; t < hours.Length; t++)
        {
            var price = fit.Data.AverageOver(hours[t]).MeanOrNaN;
            relativePrices[t] = ((price + fit.Shift) / levels.ValueOn(calendar[t].Date)) - 1;
        }

        return relativePrices;
    }

    /// <summary>Smooths the daily prices without their seasonality, and then puts the seasonality back.</summary>
    private static DailyValues ComputeDailyLevels(SeriesFit fit)
    {
        var deseasonalised = fit.Days.Map((day, price) => Math.Exp(fit.ShiftedLog(price) - fit.Seasons.CycleOn(day)));
        return deseasonalised.Map(
            (day, value) =>
            {
                var meanAround = MeanAround(day, deseasonalised);
                var smoothed = double.IsNaN(meanAround) ? value : meanAround;
                return Math.Exp(fit.Seasons.CycleOn(day)) * smoothed;
            }
        );
    }

    private static double MeanAround(LocalDate day, DailyValues values) =>
        values.MeanOver(day.PlusDays(-LevelRadiusDays), dayCount: (2 * LevelRadiusDays) + 1);

    /// <summary>A regression on the constant 1 gives the weighted mean of each cell.</summary>
    private static Regressor[] CreateCycleRegressors(CalendarHour[] calendar)
    {
        var regressors = new Regressor[calendar.Length];
        for (var t = 0; t < calendar.Length; t++)
        {
            var ageHours = calendar.Length - t;
            var weight = Math.Pow(0.5, ageHours / CycleHalfLifeHours);
            regressors[t] = new Regressor(CycleCell(calendar[t]), X: 1, weight);
        }

        return regressors;
    }

    /// <summary>
    /// A day's level already reflects the wind of the weeks around it. The regressor is therefore only the difference
    /// between an hour's wind anomaly and the mean anomaly of those weeks.
    /// </summary>
    private static Regressor[] CreateWindRegressors(
        HourlyWindModel wind,
        DailyValues priceDays,
        Interval[] hours,
        CalendarHour[] calendar
    )
    {
        var anomalies = hours
            .Select((hour, t) => wind.CapacityFactorIn(hour) - wind.MeanCapacityFactorAt(calendar[t]))
            .ToArray();
        var observedHours = Enumerable.Range(0, hours.Length).Where(t => double.IsFinite(anomalies[t]));
        var meanByDate = observedHours
            .GroupBy(t => calendar[t].Date, t => anomalies[t])
            .ToDictionary(day => day.Key, day => day.Average());
        var dailyAnomalies = priceDays.Map((day, _) => meanByDate.GetValueOrDefault(day, double.NaN));
        var smoothedAnomalies = dailyAnomalies.Map((day, _) => MeanAround(day, dailyAnomalies));

        var regressors = new Regressor[hours.Length];
        for (var t = 0; t < hours.Length; t++)
        {
            var excess = anomalies[t] - smoothedAnomalies.ValueOn(calendar[t].Date);
            regressors[t] = new Regressor(WindCell(calendar[t]), X: excess, Weight: 1);
        }

        return regressors;
    }

    /// <summary>
    /// Fits a slope for each cell, and subtracts what the slopes explain from the residuals, in place. Hours in which
    /// the residual or the regressor is NaN are left alone.
    /// </summary>
    /// <remarks>This is weighted least squares through the origin: slope = Σ w·x·residual / Σ w·x².</remarks>
    private static double[] RegressOut(double[] residuals, Regressor[] regressors, int cellCount)
    {
        var usableHours = Enumerable
            .Range(0, residuals.Length)
            .Where(t => !double.IsNaN(residuals[t]) && !double.IsNaN(regressors[t].X))
            .ToList();

        var crossProducts = new double[cellCount];
        var squares = new double[cellCount];
        foreach (var t in usableHours)
        {
            var (cell, x, weight) = regressors[t];
            crossProducts[cell] += weight * x * residuals[t];
            squares[cell] += weight * x * x;
        }

        var slopes = crossProducts.Zip(squares, (crossProduct, square) => crossProduct / (square + Ridge)).ToArray();
        foreach (var t in usableHours)
        {
            residuals[t] -= slopes[regressors[t].Cell] * regressors[t].X;
        }

        return slopes;
    }

    /// <summary>Holds one hour's explanatory variable X, and the cell whose slope it helps to fit.</summary>
    private readonly record struct Regressor(int Cell, double X, double Weight);
}
