using MathNet.Numerics.LinearAlgebra;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting;

/// <summary>The calendar's part in the logarithm of a series: its yearly and weekly cycle, and how its spread varies over the year.</summary>
internal sealed class Seasonality
{
    private const int Year = 366;

    private readonly double[] yearly;
    private readonly double[] weekly = new double[7];
    private readonly double[] spread;

    /// <param name="isMarket">A market's wild years say little of its seasons, and its swings follow no calendar.</param>
    public Seasonality(DailyValues logs, int harmonics, bool isMarket, bool hasWeeklyCycle)
    {
        var seasonal = logs.SubtractYearlyMean();
        var days = seasonal
            .ObservedDays()
            .Select(day => (OfYear: day.Day.DayOfYear - 1, OfWeek: (int)day.Day.DayOfWeek - 1, day.Value))
            .ToList();

        // A cycle fitted to part of a year would swing wildly in the rest.
        HasYearlyCycle = days.DistinctBy(day => day.OfYear).Count() >= 300;
        harmonics = HasYearlyCycle ? harmonics : 0;
        yearly = Harmonic(days.Select(day => (day.OfYear, day.Value, 1.0)), harmonics);
        for (var round = 0; round < 2 && isMarket; round++)
        {
            // Each day counts by the inverse of the variance in the year around it.
            var squares = seasonal.Map((day, value) => Math.Pow(value - yearly[day.DayOfYear - 1], 2));
            var variances = squares
                .ObservedDays()
                .Zip(squares.SubtractYearlyMean().ObservedDays(), (own, excess) => own.Value - excess.Value);
            yearly = Harmonic(
                days.Zip(variances, (day, variance) => (day.OfYear, day.Value, 1 / (variance + 1e-4))),
                harmonics
            );
        }

        foreach (var weekday in days.Where(_ => hasWeeklyCycle && days.Count >= 28).GroupBy(day => day.OfWeek))
        {
            weekly[weekday.Key] = weekday.Average(day => day.Value - yearly[day.OfYear]);
        }

        var misses = days.Select(day =>
            (day.OfYear, Math.Abs(day.Value - yearly[day.OfYear] - weekly[day.OfWeek]), 1.0)
        );
        var size = Harmonic(misses, isMarket ? 0 : Math.Min(2, harmonics));
        var usual = size.Average();
        spread = Array.ConvertAll(size, one => usual > 1e-9 ? Math.Max(0.3, one / usual) : 1);
    }

    public bool HasYearlyCycle { get; }

    /// <summary>The highest season against the lowest.</summary>
    public double YearlySwing => Math.Exp(yearly.Max() - yearly.Min());

    public double CycleOn(LocalDate day) => yearly[day.DayOfYear - 1] + weekly[(int)day.DayOfWeek - 1];

    /// <summary>The size of the deviations, relative to that of the whole year.</summary>
    public double VolatilityOn(LocalDate day) => spread[day.DayOfYear - 1];

    // Least squares on a constant and so many pairs of sine and cosine, by day of the year.
    private static double[] Harmonic(IEnumerable<(int Day, double Value, double Weight)> observed, int harmonics)
    {
        var (sums, counts) = (new double[Year], new double[Year]);
        foreach (var (day, value, weight) in observed)
        {
            sums[day] += weight * value;
            counts[day] += weight;
        }

        var waves = Matrix<double>.Build.Dense(Year, 1 + (2 * harmonics), (day, k) =>
            Math.Cos((2 * Math.PI * ((k + 1) / 2) * day / 365.25) - (k % 2 * Math.PI / 2))
        );
        var columns = waves.ToColumnArrays();
        var normal = Matrix<double>.Build.Dense(columns.Length, columns.Length, (i, j) =>
            Weighted(columns[i], columns[j]) + (i == j ? 1e-6 : 0)
        );
        var fitted = normal.Cholesky().Solve(waves.TransposeThisAndMultiply(Vector<double>.Build.Dense(sums)));
        return [.. waves * fitted];

        double Weighted(double[] a, double[] b)
        {
            double sum = 0;
            for (var day = 0; day < Year; day++)
            {
                sum += counts[day] * a[day] * b[day];
            }

            return sum;
        }
    }
}
