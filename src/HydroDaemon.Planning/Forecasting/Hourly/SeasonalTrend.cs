using MathNet.Numerics;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting.Hourly;

/// <summary>Describes a series' fitted past by only a trend and its seasonality.</summary>
/// <remarks>
/// The logarithm has a linear trend, fitted by least squares (Keles, equation 4.1). The scale makes the mean over the
/// fitted days equal to that of the data:
/// <code>
/// value + shift = scale · exp(slope · day + cycle)
/// </code>
/// </remarks>
internal sealed class SeasonalTrend
{
    private readonly SeriesFit fit;
    private readonly double slopePerDay;
    private readonly double scale;

    public SeasonalTrend(SeriesFit fit)
    {
        this.fit = fit;
        var days = fit.Days.ObservedDays().ToList();

        // In less than two years, a trend cannot be told from the seasons.
        slopePerDay = days.Count < SeriesFit.DaysInTwoFittedYears ? 0 : FitSlope(days);
        scale = days.Sum(observed => observed.Value + fit.Shift) / days.Sum(observed => UnscaledOn(observed.Day));
    }

    /// <summary>The trend's <c>value + shift</c> on a day.</summary>
    public double ShiftedValueOn(LocalDate day) => scale * UnscaledOn(day);

    private double FitSlope(List<ObservedDay> days)
    {
        var dayNumbers = days.Select(observed => DayNumberOf(observed.Day));
        var logs = days.Select(observed => fit.ShiftedLog(observed.Value) - fit.Seasons.CycleOn(observed.Day));
        var (_, slope) = Fit.Line([.. dayNumbers], [.. logs]);
        return slope;
    }

    private double UnscaledOn(LocalDate day) => Math.Exp((slopePerDay * DayNumberOf(day)) + fit.Seasons.CycleOn(day));

    private double DayNumberOf(LocalDate day) => Period.DaysBetween(fit.Days.First, day);
}
