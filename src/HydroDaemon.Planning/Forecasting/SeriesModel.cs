using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting;

/// <summary>What to expect of one series: its fit, conditioned on the latest values. As those grow old, the expectation fades into the seasons.</summary>
internal sealed record SeriesModel
{
    private const int RecentDays = 400;

    // A market's seasons, level and temper are fitted on a few years, so it strays further ahead than it did in them.
    private const double PriceVarianceInflation = 1.6;

    private readonly TimeSeries known;
    private readonly double level;
    private readonly LocalDate lastDay;
    private readonly double[] latest;

    public SeriesModel(SeriesDefinition definition, KnownSeries data, DateTimeZone zone)
    {
        (Definition, Zone, Data) = (definition, zone, data);
        History = data.Measured.IsEmpty ? data.Forecast : data.Measured;
        if (History.IsEmpty)
        {
            throw new InputException(
                $"nothing is known of the series '{definition.Name}'. Give it a history file that reaches back before the plan, "
                    + "or send values for it."
            );
        }

        Fit = SeriesFit.GetOrFit(definition, History, zone);
        MeasuredUntil = data.Measured.IsEmpty ? History.Start : data.Measured.End;
        known = data.Forecast.IsEmpty
            ? History
            : data.Measured.EndingAfter(MeasuredUntil - Duration.FromDays(RecentDays)).FillGapsFrom(data.Forecast);
        var days = Fit.ToDailyValues(History, RecentDays);
        level = Fit.EstimateLogLevel(days);
        var recent = (data.Forecast.IsEmpty ? days : Fit.ToDailyValues(known, RecentDays)).Map(
            (day, value) => (Fit.ShiftedLog(value) - Median(day)) / Seasons.VolatilityOn(day)
        );
        (lastDay, latest) = (recent.Last, Factors.EstimateFactors(recent.Values));
    }

    public SeriesDefinition Definition { get; }

    public DateTimeZone Zone { get; }

    public KnownSeries Data { get; }

    public SeriesFit Fit { get; }

    public TimeSeries History { get; }

    /// <summary>Where certainty ends.</summary>
    public Instant MeasuredUntil { get; }

    /// <summary>Where the model's own uncertainty starts: an ensemble brings its own, as far as it reaches.</summary>
    public Instant ModelledFrom => Data.EnsembleMembers.Select(member => member.End).Append(MeasuredUntil).Max();

    public SnowEffect? Snow { get; init; }

    public ForwardCurveAdjustment? ForwardAdjustment { get; init; }

    public double Shift => Fit.Shift;

    public Seasonality Seasons => Fit.Seasons;

    public ThreeFactorModel Factors => Fit.Factors;

    /// <summary>What the series would average over a year, with no deviation.</summary>
    public double AnnualLevel => Math.Exp(level) - Shift;

    /// <summary>One of the factors, as it is simulated into the future.</summary>
    public Ar1Factor ForecastFactor(int factor) =>
        Factors[factor] with
        {
            Variance = Factors[factor].Variance * (Definition.IsPrice && factor > 0 ? PriceVarianceInflation : 1),
        };

    /// <summary>The model, had one member of the ensemble been the forecast.</summary>
    public SeriesModel ConditionedOnMember(TimeSeries member) =>
        new(Definition, new KnownSeries(Data.Measured, member.FillGapsFrom(Data.Forecast)), Zone) { Snow = Snow };

    /// <summary>The mean over an interval: what was measured, else what is forecast, else the model's; and all that moved to fit a forward curve.</summary>
    public double ExpectedOver(Interval time)
    {
        double sum = 0;
        foreach (var (date, part) in SplitIntoDays(time))
        {
            var (mean, coverage) = known.AverageOver(part);
            sum +=
                part.Hours()
                * (
                    (coverage >= 1 ? mean : double.Lerp(Modelled(date), mean, coverage))
                    + (ForwardAdjustment?.MeanShiftOver(date, part) ?? 0)
                );
        }

        return sum / time.Hours();
    }

    /// <summary>An expected value on a path with a factor.</summary>
    public double ApplyFactor(double mean, double factor) =>
        Math.Max(Definition.IsPrice ? double.NegativeInfinity : 0, ((mean + Shift) * factor) - Shift);

    /// <summary>Whether measurements or a forecast give the course of the day there, not only its mean.</summary>
    public bool IsKnownByTheHour(Interval time) =>
        known.AverageOver(time).Coverage > 0.99 && known.EndingAfter(time.Start).Samples[0].Time.Hours() <= 5;

    public IEnumerable<(LocalDate Date, Interval Time)> SplitIntoDays(Interval time)
    {
        for (var (day, start) = (Zone.DateOf(time.Start), time.Start); start < time.End; day = day.PlusDays(1))
        {
            var end = Instant.Min(time.End, Zone.StartOfDay(day.PlusDays(1)));
            if (end > start)
            {
                yield return (day, new Interval(start, end));
            }

            start = end;
        }
    }

    /// <summary>What a user should know of thin data.</summary>
    public IEnumerable<string> GetDataWarnings()
    {
        var (days, missing) = (Fit.Days.Values.Length, Fit.Days.Values.Count(double.IsNaN));
        if (days - missing < 2 * 365 - 31)
        {
            yield return $"'{Definition.Name}' is fitted on only {days - missing} days, so its "
                + (
                    Seasons.HasYearlyCycle
                        ? "seasons are those of one or two years."
                        : "seasons are unknown and left out."
                );
        }

        if (missing > 0.05 * days)
        {
            yield return $"'{Definition.Name}' lacks {missing} of the {days} days that it is fitted on.";
        }
    }

    private double Median(LocalDate day) => level + Seasons.CycleOn(day);

    private double Modelled(LocalDate day)
    {
        var (ahead, spread) = (Math.Abs(Period.DaysBetween(lastDay, day)), Seasons.VolatilityOn(day));
        var deviation = Snow?.DeviationOn(day) ?? 0;
        for (var f = 0; f < latest.Length; f++)
        {
            deviation += latest[f] == 0 ? 0 : latest[f] * Factors[f].Decay(ahead);
        }

        var mean =
            Math.Exp(Median(day) + (spread * deviation) + (spread * spread * Factors.Fast.VarianceAfter(ahead) / 2))
            - Shift;
        return Definition.IsPrice ? mean : Math.Max(0, mean);
    }
}
