using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Series;
using MathNet.Numerics.LinearAlgebra;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting;

/// <summary>
/// Shifts a price's expectation so that it reprices a forward curve. Each day gets a shift of level on all its hours,
/// and a premium on its peak hours. Prices that are already known do not move.
/// </summary>
/// <remarks>
/// Many shifts reprice the quotes, and this is the smoothest of them, so products may overlap or leave gaps. Level and
/// premium are taken as two independent Gaussian AR(1) processes, and the shifts x are their mean given the quotes
/// (simple kriging; Rasmussen and Williams, Gaussian Processes for Machine Learning, chapter 2):
/// <code>
/// x = K·Wᵀ·(W·K·Wᵀ + ε·I)⁻¹·m
/// </code>
/// x lists the levels of all days, and then their premiums. m (mispricing) is each quote less the model's price for its
/// product. W (weights) says by how much each element of x moves each product's price. K is the covariance of x:
/// between days i and j, it is the variance of the process times ρ^|i − j|, where ρ is the daily decay. ε is the quote
/// variance.
/// </remarks>
internal sealed class ForwardCurveAdjustment
{
    // A longer half-life makes the shifts flatter between the products, and lets them last longer after the last one.
    private const double HalfLifeDays = 365;

    // Only the ratio matters: a peak quote that no base quote pins down moves the level more than the premium.
    private const double LevelVariance = 1;
    private const double PremiumVariance = 0.25;

    // Keeps the system solvable where products are redundant. Quotes that contradict each other then meet halfway.
    private const double QuoteVariance = 1e-9;

    private static readonly double DailyDecay = Math.Pow(0.5, 1 / HalfLifeDays);

    private readonly DateTimeZone zone;
    private readonly Instant knownUntil;
    private readonly LocalDate firstDay;
    private readonly int dayCount;

    // By day, from the first day.
    private readonly double[] levels;
    private readonly double[] peakPremiums;

    private ForwardCurveAdjustment(SeriesModel model, List<ForwardQuote> quotes, Func<Interval, double> expectedInHour)
    {
        zone = model.Zone;
        knownUntil = model.MeasuredUntil;
        firstDay = zone.DateOf(knownUntil);
        var lastDay = zone.DateOf(quotes.Max(quote => quote.Delivery.End));
        dayCount = Period.DaysBetween(firstDay, lastDay) + 1;

        var mispricing = new double[quotes.Count];
        var weights = new double[quotes.Count][];
        foreach (var (index, quote) in quotes.Index())
        {
            var delivery = GetDeliveredTimes(quote);
            var modelPrice = quote.IsPeak
                ? AverageByHour(delivery, expectedInHour)
                : model.ExpectedOver(quote.Delivery);
            mispricing[index] = quote.Price - modelPrice;
            weights[index] = ComputeWeights(delivery);
        }

        var shifts = SolveForShifts(weights, mispricing);
        levels = shifts[..dayCount];
        peakPremiums = shifts[dayCount..];
    }

    /// <summary>Fits the shifts to a model's forward quotes, or returns null if none of them is usable.</summary>
    /// <param name="expectedInHour">The model's expected price in one hour, without any shift.</param>
    public static ForwardCurveAdjustment? Calibrate(SeriesModel model, Func<Interval, double> expectedInHour)
    {
        var quotes = model.Data.Forwards.Where(quote => IsUsable(quote, model)).ToList();
        return quotes.Count > 0 ? new ForwardCurveAdjustment(model, quotes, expectedInHour) : null;
    }

    /// <summary>The mean of level and premium over a time that lies within one day.</summary>
    public double MeanShiftOver(LocalDate day, Interval time)
    {
        if (time.End <= knownUntil)
        {
            return 0;
        }

        var unknown = UnknownPartOf(time);
        var levelSum = ShiftOn(day, levels) * unknown.Hours();
        var premiumSum = ShiftOn(day, peakPremiums) * unknown.OverlapHours(PeakHours.On(day, zone));
        return (levelSum + premiumSum) / time.Hours();
    }

    /// <summary>What the peak hours of a day get on top of its shift of level.</summary>
    public double PeakPremiumOn(LocalDate day) => ShiftOn(day, peakPremiums);

    private static bool IsUsable(ForwardQuote quote, SeriesModel model)
    {
        // A product that is mostly delivered says little about its remaining days.
        var middle = quote.Delivery.Start + (quote.Delivery.Duration / 2);
        if (middle < model.MeasuredUntil)
        {
            return false;
        }

        return !quote.IsPeak || PeakHours.Within(quote.Delivery, model.Zone).Any();
    }

    private static double AverageByHour(List<DayPart> delivery, Func<Interval, double> expectedInHour)
    {
        var hours = delivery.SelectMany(part => CalendarSteps.SplitIntoHours(part.Time));
        return hours.Sum(hour => hour.Hours() * expectedInHour(hour)) / TotalHours(delivery);
    }

    private static double TotalHours(List<DayPart> delivery) => delivery.Sum(part => part.Time.Hours());

    /// <summary>Multiplies a vector by the covariance matrix variance · ρ^|i − j|, without building it.</summary>
    /// <remarks>One running sum collects the elements up to each day, and a second one those after it.</remarks>
    private static double[] MultiplyByAr1Covariance(double[] vector, double variance)
    {
        var product = new double[vector.Length];
        double sumFromStart = 0;
        for (var day = 0; day < vector.Length; day++)
        {
            sumFromStart = (DailyDecay * sumFromStart) + vector[day];
            product[day] += variance * sumFromStart;
        }

        double sumFromEnd = 0;
        for (var day = vector.Length - 1; day >= 0; day--)
        {
            sumFromEnd = (DailyDecay * sumFromEnd) + vector[day];

            // The first pass has already counted the day itself.
            product[day] += variance * (sumFromEnd - vector[day]);
        }

        return product;
    }

    private List<DayPart> GetDeliveredTimes(ForwardQuote quote) =>
        quote.IsPeak ? [.. PeakHours.Within(quote.Delivery, zone)] : [.. DayPart.Split(quote.Delivery, zone)];

    /// <summary>Computes a row of W: the share of a product's hours that each level and each premium moves.</summary>
    private double[] ComputeWeights(List<DayPart> delivery)
    {
        var deliveredHours = TotalHours(delivery);
        var weights = new double[2 * dayCount];
        foreach (var (date, time) in delivery.Where(part => part.Time.End > knownUntil))
        {
            var day = Period.DaysBetween(firstDay, date);
            var unknown = UnknownPartOf(time);
            weights[day] = unknown.Hours() / deliveredHours;
            weights[dayCount + day] = unknown.OverlapHours(PeakHours.On(date, zone)) / deliveredHours;
        }

        return weights;
    }

    /// <summary>Computes x from the rows of W and from m.</summary>
    private double[] SolveForShifts(double[][] weights, double[] mispricing)
    {
        // These are K·Wᵀ and W·K·Wᵀ + ε·I.
        var crossCovariance = Matrix<double>.Build.DenseOfColumnArrays(weights.Select(MultiplyByCovariance));
        var quoteCovariance = Matrix<double>.Build.DenseOfRowArrays(weights) * crossCovariance;
        quoteCovariance += QuoteVariance * Matrix<double>.Build.DenseIdentity(weights.Length);

        var shifts = crossCovariance * quoteCovariance.Solve(Vector<double>.Build.Dense(mispricing));
        return shifts.ToArray();
    }

    /// <summary>Multiplies a vector of levels and premiums by K.</summary>
    private double[] MultiplyByCovariance(double[] vector)
    {
        var levelPart = MultiplyByAr1Covariance(vector[..dayCount], LevelVariance);
        var premiumPart = MultiplyByAr1Covariance(vector[dayCount..], PremiumVariance);
        return [.. levelPart, .. premiumPart];
    }

    private Interval UnknownPartOf(Interval time) => new(Instant.Max(time.Start, knownUntil), time.End);

    /// <summary>Looks up a day's shift. After the last product, the shift decays as its AR(1) process does.</summary>
    private double ShiftOn(LocalDate date, double[] shifts)
    {
        var day = Math.Max(0, Period.DaysBetween(firstDay, date));
        if (day < dayCount)
        {
            return shifts[day];
        }

        var daysAfterLast = day - dayCount + 1;
        return shifts[^1] * Math.Pow(DailyDecay, daysAfterLast);
    }
}
