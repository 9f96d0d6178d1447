using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using MathNet.Numerics.LinearAlgebra;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting;

/// <summary>
/// What is added to a price's expectation so that it reprices a forward curve: a level on all hours, and a premium on the peak ones.
/// Of all such moves it is the smoothest, so products may overlap or leave gaps. Quotes that contradict each other meet halfway.
/// </summary>
internal sealed class ForwardCurveAdjustment
{
    private const double HalfLifeDays = 365;
    private const double PremiumVariance = 0.25;

    private static readonly double Keep = Math.Pow(0.5, 1 / HalfLifeDays);

    private readonly DateTimeZone zone;
    private readonly Instant from;
    private readonly LocalDate first;
    private readonly double[] level;
    private readonly double[] premium;

    /// <param name="hourly">The expectation of one hour.</param>
    private ForwardCurveAdjustment(SeriesModel model, List<ForwardQuote> products, Func<Interval, double> hourly)
    {
        (zone, from, first) = (model.Zone, model.MeasuredUntil, model.Zone.DateOf(model.MeasuredUntil));
        var days = Period.DaysBetween(first, zone.DateOf(products.Max(product => product.Delivery.End))) + 1;
        var (weights, misses) = (
            Matrix<double>.Build.Dense(products.Count, 2 * days),
            Vector<double>.Build.Dense(products.Count)
        );
        foreach (var (p, product) in products.Index())
        {
            var parts = model
                .SplitIntoDays(product.Delivery)
                .Select(day => (day.Date, Time: product.IsPeak ? Shared(day.Time, PeakOf(day.Date, zone)) : day.Time))
                .Where(day => day.Time.Hours() > 0)
                .ToList();
            var hours = parts.Sum(day => day.Time.Hours());
            misses[p] =
                product.Price
                - (
                    product.IsPeak
                        ? parts
                            .SelectMany(day => CalendarSteps.SplitIntoHours(day.Time))
                            .Sum(hour => hour.Hours() * hourly(hour)) / hours
                        : model.ExpectedOver(product.Delivery)
                );
            foreach (var (date, time) in parts.Where(day => day.Time.End > from))
            {
                var (d, open) = (Period.DaysBetween(first, date), Open(time));
                (weights[p, d], weights[p, days + d]) = (
                    open.Hours() / hours,
                    open.OverlapHours(PeakOf(date, zone)) / hours
                );
            }
        }

        // The conditional mean of two autoregressions, given the products.
        var smoothed = Matrix<double>.Build.DenseOfColumnArrays(
            weights
                .ToRowArrays()
                .Select(double[] (row) => [.. Smoothed(row[..days], 1), .. Smoothed(row[days..], PremiumVariance)])
        );
        var gram = weights * smoothed;
        var moves = (
            smoothed * (gram + (1e-9 * Matrix<double>.Build.DenseIdentity(products.Count))).Solve(misses)
        ).ToArray();
        (level, premium) = (moves[..days], moves[days..]);
    }

    /// <summary>Null if no product is left: one that is mostly delivered says little of its remaining days.</summary>
    public static ForwardCurveAdjustment? Calibrate(SeriesModel model, Func<Interval, double> hourly) =>
        model
            .Data.Forwards.Where(product =>
                product.Delivery.Start + (product.Delivery.Duration / 2) >= model.MeasuredUntil
            )
            .Where(product =>
                !product.IsPeak
                || model
                    .SplitIntoDays(product.Delivery)
                    .Any(day => day.Time.OverlapHours(PeakOf(day.Date, model.Zone)) > 0)
            )
            .ToList()
            is [_, ..] products
            ? new ForwardCurveAdjustment(model, products, hourly)
            : null;

    /// <summary>From 8 to 20 o'clock, Monday to Friday.</summary>
    public static bool IsPeak(int hourOfWeek) => hourOfWeek < 120 && hourOfWeek % 24 is >= 8 and < 20;

    /// <summary>The mean move over a part of one day.</summary>
    public double MeanShiftOver(LocalDate day, Interval time) =>
        time.End <= from
            ? 0
            : ((On(level, day) * Open(time).Hours()) + (On(premium, day) * Open(time).OverlapHours(PeakOf(day, zone))))
                / time.Hours();

    public double PeakPremiumOn(LocalDate day) => On(premium, day);

    private static Interval PeakOf(LocalDate day, DateTimeZone zone) =>
        new(
            zone.AtLeniently(day.At(new LocalTime(8, 0))).ToInstant(),
            zone.AtLeniently(day.At(new LocalTime(day.DayOfWeek >= IsoDayOfWeek.Saturday ? 8 : 20, 0))).ToInstant()
        );

    private static Interval Shared(Interval a, Interval b) =>
        Instant.Max(a.Start, b.Start) is var start && Instant.Min(a.End, b.End) is var end && end > start
            ? new(start, end)
            : new(start, start);

    // The product with the covariance Keep^|i − j|, in a pass each way.
    private static double[] Smoothed(double[] weights, double variance)
    {
        var (result, forwards, backwards) = (new double[weights.Length], 0.0, 0.0);
        for (var (i, j) = (0, weights.Length - 1); j >= 0; i++, j--)
        {
            (forwards, backwards) = ((Keep * forwards) + weights[i], (Keep * backwards) + weights[j]);
            result[i] += variance * forwards;
            result[j] += variance * (backwards - weights[j]);
        }

        return result;
    }

    private Interval Open(Interval time) => new(Instant.Max(time.Start, from), time.End);

    private double On(double[] moves, LocalDate day) =>
        Math.Max(0, Period.DaysBetween(first, day)) is var d && d < moves.Length
            ? moves[d]
            : moves[^1] * Math.Pow(Keep, d - moves.Length + 1);
}
