using HydroDaemon.Planning.Cases.Horizons;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting.Hourly;

/// <summary>Gives the value around which a series is simulated in one hour.</summary>
internal delegate double HourlyExpectation(int series, Interval hour, CalendarHour calendarHour);

/// <summary>
/// Simulates hourly paths of all series. Each path is made on request from its own seed, so any number of them can be
/// used without being kept.
/// </summary>
/// <remarks>
/// Wind with an hourly model is its capacity times a simulated capacity factor. Every other series is
/// <code>
/// value + shift = day's multiplier · (expectation + shift + disturbance · (|day's mean expectation| + shift))
/// </code>
/// The multiplier comes from the daily model. The disturbance is a price's noise and the effect of the wind on it, and
/// is zero for a series without an hourly model.
/// </remarks>
internal sealed class HourlyPaths
{
    // The last known wind is a path's start only if it is younger than this.
    private static readonly Duration MaxAgeOfWindStart = Duration.FromHours(12);

    private readonly HourlyModels models;
    private readonly RandomStreams randomStreams;
    private readonly bool isForecast;
    private readonly DailyMultiplierSimulator dailySimulator;

    // By hour. Days are counted from that of the first hour.
    private readonly CalendarHour[] calendar;
    private readonly int[] dayOfHour;

    // By series.
    private readonly SeriesBaseline[] baselines;

    /// <param name="isForecast">
    /// Whether the paths keep what is measured and go on from there. Otherwise they simulate all hours afresh.
    /// </param>
    public HourlyPaths(
        HourlyModels models,
        Interval time,
        RandomStreams randomStreams,
        HourlyExpectation expectation,
        bool isForecast
    )
    {
        this.models = models;
        this.randomStreams = randomStreams;
        this.isForecast = isForecast;
        Hours = CalendarSteps.SplitIntoHours(time);
        calendar = CalendarHour.FromHours(Hours, models.DailyModels[0].Zone);

        var firstDate = calendar[0].Date;
        dayOfHour = Array.ConvertAll(calendar, hour => Period.DaysBetween(firstDate, hour.Date));
        var dates = Enumerable.Range(0, dayOfHour[^1] + 1).Select(firstDate.PlusDays).ToArray();
        dailySimulator = new DailyMultiplierSimulator(models, dates, Hours[0].Start, isForecast);
        baselines = [.. models.DailyModels.Select((_, series) => CreateBaseline(series, expectation))];
    }

    public Interval[] Hours { get; }

    /// <summary>The factor by which the wind that moves the prices has grown since the fit.</summary>
    public double WindFactor { get; init; } = 1;

    /// <summary>Simulates the path with a number, by series and hour. Several threads may call this at once.</summary>
    public double[][] SimulatePath(int number)
    {
        var random = randomStreams.CreateRandom("hours", number);
        var capacityFactors = SimulateCapacityFactors(random);
        var dailyMultipliers = dailySimulator.Simulate(random);

        var path = new double[baselines.Length][];
        for (var series = 0; series < path.Length; series++)
        {
            if (capacityFactors[series] is { } windCapacityFactors)
            {
                path[series] = ComposeWindOutput(series, windCapacityFactors);
            }
            else
            {
                var disturbances = SimulateDisturbances(series, capacityFactors, random);
                path[series] = ComposeAroundExpectation(series, dailyMultipliers[series], disturbances);
            }
        }

        return path;
    }

    private SeriesBaseline CreateBaseline(int series, HourlyExpectation expectation)
    {
        var model = models.DailyModels[series];
        var expected = Hours.Select((hour, t) => expectation(series, hour, calendar[t])).ToArray();
        var scales = models.Winds[series] is null
            ? ComputeDisturbanceScales(expected, model.Shift)
            : Array.ConvertAll(Hours, hour => model.Fit.Capacity!.At(hour.Start));
        var firstSimulatedHour = isForecast
            ? Search.FirstIndexWhere(Hours.Length, t => Hours[t].End > model.MeasuredUntil)
            : 0;
        return new SeriesBaseline(expected, scales, firstSimulatedHour);
    }

    /// <summary>Computes <c>|day's mean expectation| + shift</c> for each hour.</summary>
    private double[] ComputeDisturbanceScales(double[] expected, double shift)
    {
        var meanByDay = Enumerable
            .Range(0, expected.Length)
            .GroupBy(t => dayOfHour[t], t => expected[t])
            .ToDictionary(day => day.Key, day => day.Average());
        return Array.ConvertAll(dayOfHour, day => Math.Abs(meanByDay[day]) + shift);
    }

    /// <summary>Returns capacity factors by series and hour, with null for a series without a wind model.</summary>
    private double[]?[] SimulateCapacityFactors(Random random)
    {
        var capacityFactors = new double[]?[models.Winds.Count];
        foreach (var (series, wind) in models.Winds.Index())
        {
            if (wind is not null)
            {
                var start = FindStartingCapacityFactor(models.DailyModels[series]);
                capacityFactors[series] = wind.Simulate(calendar, start, random);
            }
        }

        return capacityFactors;
    }

    /// <summary>
    /// The last known capacity factor before the first hour, or null if a path should start at random.
    /// </summary>
    private double? FindStartingCapacityFactor(SeriesModel wind)
    {
        var start = Hours[0].Start;
        var history = wind.History;
        if (!isForecast || start - history.End >= MaxAgeOfWindStart)
        {
            return null;
        }

        // If the history begins after the start, its first sample must do.
        var until = Instant.Max(start, history.Samples[0].Time.End);
        var lastSample = history.EndingBy(until).Samples[^1];
        return lastSample.Value / wind.Fit.Capacity!.Today;
    }

    /// <summary>Simulates a price's disturbance by hour. Returns null for a series without a price model.</summary>
    private double[]? SimulateDisturbances(int series, double[]?[] capacityFactors, Random random)
    {
        if (models.Prices[series] is not { } price)
        {
            return null;
        }

        var disturbances = price.Noise.Simulate(calendar, random);
        if (models.PriceDrivingWind is { } windSeries)
        {
            var wind = models.Winds[windSeries]!;
            var windCapacityFactors = capacityFactors[windSeries]!;
            for (var t = 0; t < disturbances.Length; t++)
            {
                var windAnomaly = (WindFactor * windCapacityFactors[t]) - wind.MeanCapacityFactorAt(calendar[t]);
                disturbances[t] += price.WindEffectAt(calendar[t]) * windAnomaly;
            }
        }

        return disturbances;
    }

    private double[] ComposeWindOutput(int series, double[] capacityFactors)
    {
        var (expected, capacities, firstSimulatedHour) = baselines[series];
        double[] values = [.. expected];
        for (var t = firstSimulatedHour; t < values.Length; t++)
        {
            values[t] = capacityFactors[t] * capacities[t];
        }

        return values;
    }

    private double[] ComposeAroundExpectation(int series, double[] dailyMultipliers, double[]? disturbances)
    {
        var (expected, scales, firstSimulatedHour) = baselines[series];
        var shift = models.DailyModels[series].Shift;
        var lowerBound = models.DailyModels[series].LowerBound;
        double[] values = [.. expected];
        for (var t = firstSimulatedHour; t < values.Length; t++)
        {
            var disturbance = disturbances is null ? 0 : disturbances[t];
            var shiftedValue = dailyMultipliers[dayOfHour[t]] * (expected[t] + shift + (disturbance * scales[t]));
            values[t] = Math.Max(lowerBound, shiftedValue - shift);
        }

        return values;
    }

    /// <summary>Holds what all paths of one series share.</summary>
    /// <param name="Expected">The expectation by hour.</param>
    /// <param name="Scales">
    /// By hour, what turns the hourly model's relative numbers into the unit of the series. For wind, it is the
    /// capacity.
    /// </param>
    /// <param name="FirstSimulatedHour">The hours before this one are measured, and keep their expectation.</param>
    private sealed record SeriesBaseline(double[] Expected, double[] Scales, int FirstSimulatedHour);
}
