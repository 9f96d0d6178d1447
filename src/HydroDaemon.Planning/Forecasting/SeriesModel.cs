using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Forecasting.Factors;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting;

/// <summary>
/// Says what to expect of one series, given its <see cref="SeriesFit"/> and its latest values. The further ahead one
/// looks, the less those values count, and the expectation fades into the seasons.
/// </summary>
internal sealed record SeriesModel
{
    /// <summary>
    /// The longest sample that still shows the course of a day. It admits blocks of four hours, even when the clocks go
    /// back.
    /// </summary>
    public const double MaxIntradaySampleHours = 5;

    // How far back the Kalman filter starts. An earlier start would take longer, and matter only to the lasting factor.
    private const int RecentDays = 400;

    // A market's seasons, level and volatility are fitted on only a few years, so it strays further from them in the
    // future than it did in those years.
    private const double PriceVarianceInflation = 1.6;

    // A time that is covered by more than this share counts as fully known.
    private const double NearlyFullCoverage = 0.99;

    // The user is warned if more than this share of the fitted days is missing.
    private const double MaxMissingShare = 0.05;

    // The measurements, continued by the forecast.
    private readonly TimeSeries knownValues;
    private readonly double logLevel;
    private readonly LocalDate lastKnownDay;

    // The value of each factor on the last known day, by FactorIndex.
    private readonly double[] factorEstimates;

    public SeriesModel(SeriesDefinition definition, KnownSeries data, DateTimeZone zone)
    {
        RequireData(definition, data);
        Definition = definition;
        Zone = zone;
        Data = data;
        History = data.Measured.IsEmpty ? data.Forecast : data.Measured;
        Fit = SeriesFit.GetOrFit(definition, History, zone);
        MeasuredUntil = data.Measured.IsEmpty ? History.Start : data.Measured.End;

        var recentDays = Fit.ToDailyValues(History, RecentDays);
        logLevel = Fit.EstimateLogLevel(recentDays);

        // A forecast leaves the level alone, but moves the factors, so that the model carries on where it ends.
        knownValues = History;
        if (!data.Forecast.IsEmpty)
        {
            var recentMeasurements = data.Measured.EndingAfter(MeasuredUntil - Duration.FromDays(RecentDays));
            knownValues = recentMeasurements.FillGapsFrom(data.Forecast);
            recentDays = Fit.ToDailyValues(knownValues, RecentDays);
        }

        var deviations = recentDays.Map(ToDeviation);
        lastKnownDay = deviations.Last;
        factorEstimates = FactorKalmanFilter.EstimateFactors(Factors, deviations.Values);
        RecentVolatility = definition.IsPrice
            ? RecentVolatility.Estimate(Factors, deviations)
            : RecentVolatility.AsFitted;
    }

    public SeriesDefinition Definition { get; }

    public DateTimeZone Zone { get; }

    public KnownSeries Data { get; }

    public SeriesFit Fit { get; }

    /// <summary>What the model learns from: the measurements or, if there are none, the forecast.</summary>
    public TimeSeries History { get; }

    /// <summary>The instant from which the series is uncertain.</summary>
    public Instant MeasuredUntil { get; }

    /// <summary>
    /// The instant from which the model supplies the uncertainty. As far as an ensemble reaches, its members do that.
    /// </summary>
    public Instant ModelledFrom => Data.EnsembleMembers.Select(member => member.End).Append(MeasuredUntil).Max();

    /// <summary>How far the single days of the near future stray, compared with the fit.</summary>
    public RecentVolatility RecentVolatility { get; }

    /// <summary>For an inflow, what today's snow adds to the expectation, if that could be estimated.</summary>
    public SnowEffect? Snow { get; init; }

    /// <summary>For a price, the shift that fits the expectation to the forward curve, if there is one.</summary>
    public ForwardCurveAdjustment? ForwardAdjustment { get; init; }

    /// <inheritdoc cref="SeriesFit.Shift"/>
    public double Shift => Fit.Shift;

    public Seasonality Seasons => Fit.Seasons;

    public ThreeFactorModel Factors => Fit.Factors;

    /// <summary>The model's level in the unit of the series: its value without any cycle or deviation.</summary>
    public double AnnualLevel => Math.Exp(logLevel) - Shift;

    /// <summary>The lowest value that the series can take. Only prices go below zero.</summary>
    public double LowerBound => Definition.IsPrice ? double.NegativeInfinity : 0;

    /// <exception cref="InputException">The series has neither a measurement nor a forecast.</exception>
    public static void RequireData(SeriesDefinition definition, KnownSeries data)
    {
        if (data.Measured.IsEmpty && data.Forecast.IsEmpty)
        {
            throw new InputException(
                $"nothing is known of the series '{definition.Name}'. "
                    + "Give it a history file that reaches back before the plan, or send values for it."
            );
        }
    }

    /// <summary>A factor as it is simulated into the future, where a price's two slow factors vary more.</summary>
    /// <param name="factor">A <see cref="FactorIndex"/>.</param>
    public Ar1Factor ForecastFactor(int factor)
    {
        var fitted = Factors[factor];
        var isInflated = Definition.IsPrice && factor != FactorIndex.Fast;
        return isInflated ? fitted with { Variance = fitted.Variance * PriceVarianceInflation } : fitted;
    }

    /// <summary>The model as it would be if one member of the ensemble were the forecast.</summary>
    public SeriesModel ConditionedOnMember(TimeSeries member)
    {
        var data = new KnownSeries(Data.Measured, Forecast: member.FillGapsFrom(Data.Forecast));
        return new SeriesModel(Definition, data, Zone) { Snow = Snow };
    }

    /// <summary>
    /// The expected mean over an interval. Measurements count first, then the forecast, and the model fills the rest.
    /// All but the measurements are then shifted to fit the forward curve.
    /// </summary>
    public double ExpectedOver(Interval time)
    {
        double sum = 0;
        foreach (var (date, part) in DayPart.Split(time, Zone))
        {
            var (knownMean, coverage) = knownValues.AverageOver(part);
            var mean = coverage >= 1 ? knownMean : double.Lerp(PredictMeanOn(date), knownMean, coverage);
            var forwardShift = ForwardAdjustment?.MeanShiftOver(date, part) ?? 0;
            sum += part.Hours() * (mean + forwardShift);
        }

        return sum / time.Hours();
    }

    /// <summary>Turns an expected value into the value on one path.</summary>
    /// <param name="multiplier">
    /// The path's multiplier on <c>mean + shift</c>, from <see cref="JointPathSimulator"/>.
    /// </param>
    public double ApplyMultiplier(double mean, double multiplier) =>
        Math.Max(LowerBound, ((mean + Shift) * multiplier) - Shift);

    /// <summary>Whether measurements or a forecast give the course of the day at a time, not only its mean.</summary>
    public bool IsKnownByTheHour(Interval time)
    {
        if (knownValues.AverageOver(time).Coverage <= NearlyFullCoverage)
        {
            return false;
        }

        var firstSample = knownValues.EndingAfter(time.Start).Samples[0];
        return firstSample.Time.Hours() <= MaxIntradaySampleHours;
    }

    /// <summary>Tells the user if the fit rests on a short history, or on one with many gaps.</summary>
    public IEnumerable<string> GetDataWarnings()
    {
        var totalDays = Fit.Days.Values.Length;
        var missingDays = Fit.Days.Values.Count(double.IsNaN);
        var observedDays = totalDays - missingDays;
        if (observedDays < SeriesFit.DaysInTwoFittedYears)
        {
            var consequence = Seasons.HasYearlyCycle
                ? "seasons are those of one or two years."
                : "seasons are unknown and left out.";
            yield return $"'{Definition.Name}' is fitted on only {observedDays} days, so its {consequence}";
        }

        if (missingDays > MaxMissingShare * totalDays)
        {
            yield return $"'{Definition.Name}' lacks {missingDays} of the {totalDays} days that it is fitted on.";
        }
    }

    /// <summary>The logarithm of <c>value + shift</c> on a day without any deviation.</summary>
    private double SeasonalLogOn(LocalDate day) => logLevel + Seasons.CycleOn(day);

    private double ToDeviation(LocalDate day, double value) =>
        (Fit.ShiftedLog(value) - SeasonalLogOn(day)) / Seasons.VolatilityOn(day);

    /// <summary>The model's mean for a day that is neither measured nor forecast.</summary>
    /// <remarks>
    /// Each factor decays from its last estimate. The mean of a lognormal variable is exp(μ + σ² / 2); as in the
    /// estimate of the level, σ² counts only the fast factor. A gap in the past is treated like a day equally far
    /// ahead.
    /// </remarks>
    private double PredictMeanOn(LocalDate day)
    {
        var daysAway = Math.Abs(Period.DaysBetween(lastKnownDay, day));
        var deviation = Snow?.DeviationOn(day) ?? 0;
        for (var factor = 0; factor < FactorIndex.Count; factor++)
        {
            // This spares a call of Math.Pow for a factor that the series lacks.
            if (factorEstimates[factor] != 0)
            {
                deviation += factorEstimates[factor] * Factors[factor].Decay(daysAway);
            }
        }

        var volatility = Seasons.VolatilityOn(day);
        var logMean = SeasonalLogOn(day) + (volatility * deviation);
        var logVariance = volatility * volatility * Factors.Fast.VarianceAfter(daysAway);
        return Math.Max(LowerBound, Math.Exp(logMean + (logVariance / 2)) - Shift);
    }
}
