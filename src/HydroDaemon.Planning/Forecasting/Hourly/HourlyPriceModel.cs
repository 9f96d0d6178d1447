using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Planning.Forecasting.Hourly;

/// <summary>
/// Hourly prices around the daily model: <c>price + shift = day · (1 + cycle + merit order · wind + noise)</c>,
/// where the day is the level of the weeks around it with its weekday.
/// </summary>
internal sealed class HourlyPriceModel
{
    private const int HalfWindowDays = 7;
    private const double CycleHalfLifeHours = 8766;

    private readonly double[] cycle = new double[4 * 3 * 24];
    private readonly double[] meritOrder = new double[2 * 24];

    /// <param name="windAnomaly">The use of the wind's capacity in an hour, less what is usual then; NaN where that is unknown.</param>
    public HourlyPriceModel(
        SeriesModel model,
        ModelKind kind,
        Func<NodaTime.Interval, CalendarHour, double>? windAnomaly
    )
    {
        var (fit, hours) = (model.Fit, CalendarSteps.SplitIntoHours(new(model.Fit.Data.Start, model.Fit.Data.End)));
        var (clocks, plain) = (
            CalendarHour.FromHours(hours, model.Zone),
            fit.Days.Map((day, value) => Math.Exp(fit.ShiftedLog(value) - fit.Seasons.CycleOn(day)))
        );
        var levels = plain.Map(
            (day, own) =>
                Math.Exp(fit.Seasons.CycleOn(day))
                * (
                    plain.MeanOver(day.PlusDays(-HalfWindowDays), (2 * HalfWindowDays) + 1)
                        is var around
                            and not double.NaN
                        ? around
                        : own
                )
        );
        double[] left =
        [
            .. hours.Select(
                (hour, t) =>
                    fit.Data.AverageOver(hour) is { Coverage: > 0 } price
                        ? ((price.Mean + fit.Shift) / levels.MeanOver(clocks[t].Date, 1)) - 1
                        : double.NaN
            ),
        ];

        // The level has taken up the wind of its weeks, so only what differs from that is left to explain anything.
        double[] wind = [.. hours.Select((hour, t) => windAnomaly?.Invoke(hour, clocks[t]) ?? double.NaN)];
        var byDay = wind.Index()
            .Where(hour => double.IsFinite(hour.Item))
            .GroupBy(hour => clocks[hour.Index].Date, hour => hour.Item)
            .ToDictionary(day => day.Key, day => day.Average());
        var winds = fit.Days.Map((day, _) => byDay.GetValueOrDefault(day, double.NaN));
        var weeks = winds.Map((day, _) => winds.MeanOver(day.PlusDays(-HalfWindowDays), (2 * HalfWindowDays) + 1));

        // Recent years count most, since the sun keeps deepening the dip at noon.
        Regress(cycle, left, t => (CycleCell(clocks[t]), 1, Math.Pow(0.5, (left.Length - t) / CycleHalfLifeHours)));
        Regress(meritOrder, left, t => (MeritCell(clocks[t]), wind[t] - weeks.MeanOver(clocks[t].Date, 1), 1));
        var bias = left.Where(double.IsFinite).DefaultIfEmpty().Average();
        Noise = new PriceNoise(Array.ConvertAll(left, x => x - bias), clocks, kind);
    }

    public PriceNoise Noise { get; }

    /// <summary>The relative change of the price when the wind rises by its whole capacity (Keles 5.2.3), over all hours.</summary>
    public double MeritOrderEffect => meritOrder.Average();

    public double CycleAt(CalendarHour clock) => cycle[CycleCell(clock)];

    public double WindEffectAt(CalendarHour clock) => meritOrder[MeritCell(clock)];

    // By season, by weekday, Saturday or Sunday, and by hour.
    private static int CycleCell(CalendarHour clock) =>
        (((clock.Month + 1) % 12 / 3 * 3) + Math.Max(0, clock.Weekday - 4)) * 24 + clock.Hour;

    private static int MeritCell(CalendarHour clock) => (clock.IsWeekend ? 24 : 0) + clock.Hour;

    // Weighted least squares through the origin in each cell, which is then taken out of what is left.
    private static void Regress(double[] slopes, double[] left, Func<int, (int Cell, double X, double Weight)> row)
    {
        var (squares, rows) = (
            new double[slopes.Length],
            Enumerable.Range(0, left.Length).Select(t => (T: t, Row: row(t))).ToList()
        );
        rows.RemoveAll(one => double.IsNaN(left[one.T] + one.Row.X));
        foreach (var (t, (cell, x, weight)) in rows)
        {
            (slopes[cell], squares[cell]) = (slopes[cell] + (weight * x * left[t]), squares[cell] + (weight * x * x));
        }

        for (var cell = 0; cell < slopes.Length; cell++)
        {
            slopes[cell] /= squares[cell] + 1e-6;
        }

        rows.ForEach(one => left[one.T] -= slopes[one.Row.Cell] * one.Row.X);
    }
}
