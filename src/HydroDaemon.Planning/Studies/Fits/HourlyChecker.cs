using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Forecasting.Hourly;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Series;
using MathNet.Numerics.Statistics;
using NodaTime;

namespace HydroDaemon.Planning.Studies.Fits;

/// <summary>Checks the hourly model of one series against the hours that really came.</summary>
/// <remarks>
/// As in Keles, section 4.3, the errors are taken between duration curves, which are the values sorted. Hour by hour
/// they would say little, since even a perfect model puts its spikes at other times. With r(i) the i-th smallest real
/// value, and s(i) the mean over the paths of their i-th smallest:
/// <code>
/// mean absolute error    = mean |r(i) − s(i)| / |mean r(i)|
/// root mean square error = √ mean (r(i) − s(i))²
/// </code>
/// Sorting loses the order in time, so the autocorrelation is compared as well.
/// </remarks>
/// <param name="currentModels">The models as they are fitted today.</param>
/// <param name="series">The index of the series among them.</param>
internal sealed class HourlyChecker(Case planningCase, CaseModels currentModels, int series, ParallelOptions parallel)
{
    // More paths give smoother curves, and take longer. The autocorrelation is costly, and so uses only a few.
    private const int PathCount = 40;
    private const int PathCountForAutocorrelation = 4;

    private const int MaxLagHours = NodaConstants.HoursPerWeek;

    // With fewer real hours, too few pairs are left at the longest lag.
    private const int MinObservedHours = 2 * MaxLagHours;

    private const int DurationCurvePoints = 100;

    // Keeps a series whose mean is 0 from dividing by zero.
    private const double MinAbsoluteMean = 1e-9;

    // A series with less variance is constant, and has no autocorrelation.
    private const double MinVariance = 1e-18;

    // A model needs a whole year to learn the seasons from.
    private static readonly Duration MinTrainingPeriod = Duration.FromDays(365);

    private readonly SeriesModel currentModel = currentModels.Models[series];

    /// <summary>Checks the model on the hours that it was fitted on. Returns null if they are too few.</summary>
    public HourlyCheck? CheckInSample(HourlyModels hourlyModels)
    {
        var data = currentModel.Fit.Data;
        var paths = hourlyModels.CreateInSamplePaths(new Interval(data.Start, data.End), currentModels.RandomStreams);
        return Compare(data, paths, simulatingModel: currentModel);
    }

    /// <summary>
    /// Checks the last year with models that know only what came before it. Returns null if the history is too short.
    /// </summary>
    /// <param name="wholeHistories">By name, each series of the case as far back as it is known.</param>
    public HourlyCheck? CheckOutOfSample(IReadOnlyDictionary<string, KnownSeries> wholeHistories)
    {
        var zone = planningCase.Live.TimeZone;
        var history = currentModel.History;
        var start = zone.StartOfDay(zone.DateOf(history.End).PlusYears(-1));
        if (currentModels.Models.Any(model => model.Data.Measured.EndingBy(start - MinTrainingPeriod).IsEmpty))
        {
            return null;
        }

        var pastModels = FitModelsAsOf(start, wholeHistories);
        var hourlyModels = new HourlyModels(pastModels.Models, planningCase.Live.Scenarios);
        if (!hourlyModels.HasModelFor(series))
        {
            return null;
        }

        var lastYear = new Interval(start, history.End);
        var paths = hourlyModels.CreateForecastPaths(lastYear, pastModels.Shapes, pastModels.RandomStreams);
        return Compare(history, paths, simulatingModel: pastModels.Models[series]);
    }

    /// <summary>Turns a value into percent of the installed capacity, for a series that has one.</summary>
    private static double RelativeToCapacity(SeriesModel model, Interval hour, double value) =>
        model.Fit.Capacity is { } capacity ? 100 * value / capacity.At(hour.Start) : value;

    private static double[] ComputeAutocorrelation(double[] values) =>
        values.Variance() > MinVariance
            ? Correlation.Auto(values, kMax: MaxLagHours, kMin: 1)
            : new double[MaxLagHours];

    private static double[] SampleDurationCurve(double[] sorted)
    {
        var curve = new double[DurationCurvePoints];
        for (var point = 0; point < curve.Length; point++)
        {
            var shareOfHoursAbove = (point + 0.5) / DurationCurvePoints;
            curve[point] = SortedArrayStatistics.Quantile(sorted, 1 - shareOfHoursAbove);
        }

        return curve;
    }

    private CaseModels FitModelsAsOf(Instant time, IReadOnlyDictionary<string, KnownSeries> wholeHistories)
    {
        var knownThen = wholeHistories.ToDictionary(
            history => history.Key,
            history => new KnownSeries(history.Value.Measured.EndingBy(time), TimeSeries.Empty)
        );
        return new CaseModels(planningCase, knownThen, parallel);
    }

    /// <summary>Compares the real values with simulated paths, in the hours for which there are real values.</summary>
    /// <param name="simulatingModel">
    /// The daily model behind the paths. They are taken relative to the capacity that it knew, and the real values
    /// relative to the real capacity, so that the building of new plants counts as no error.
    /// </param>
    private HourlyCheck? Compare(TimeSeries data, HourlyPaths paths, SeriesModel simulatingModel)
    {
        var hours = paths.Hours;
        var observedHours = Enumerable
            .Range(0, hours.Length)
            .Where(i => data.AverageOver(hours[i]).Coverage > 0)
            .ToArray();
        if (observedHours.Length < MinObservedHours)
        {
            return null;
        }

        var real = Array.ConvertAll(observedHours, i =>
            RelativeToCapacity(currentModel, hours[i], data.AverageOver(hours[i]).Mean)
        );
        var simulated = new double[PathCount][];
        Parallel.For(0, PathCount, parallel, path =>
        {
            var values = paths.SimulatePath(path)[series];
            simulated[path] = Array.ConvertAll(observedHours, i =>
                RelativeToCapacity(simulatingModel, hours[i], values[i])
            );
        });
        return ComputeStatistics(new Interval(hours[0].Start, hours[^1].End), real, simulated);
    }

    /// <param name="real">In the order of time. It is sorted in place.</param>
    /// <param name="simulated">By path, the same hours. Each path is sorted in place.</param>
    private HourlyCheck ComputeStatistics(Interval span, double[] real, double[][] simulated)
    {
        var realAutocorrelation = ComputeAutocorrelation(real);
        var autocorrelations = simulated.Take(PathCountForAutocorrelation).Select(ComputeAutocorrelation).ToList();
        var simulatedAutocorrelation = Clustering.Centroid(autocorrelations);

        Array.Sort(real);
        Parallel.ForEach(simulated, parallel, Array.Sort);
        var meanSimulated = Clustering.Centroid(simulated);
        double[] errors = [.. real.Zip(meanSimulated, (realValue, meanValue) => Math.Abs(realValue - meanValue))];
        var relativeError = errors.Average() / Math.Max(MinAbsoluteMean, Math.Abs(real.Average()));
        return new HourlyCheck(
            span.Start,
            span.End,
            SampleDurationCurve(real),
            SampleDurationCurve(meanSimulated),
            relativeError,
            errors.RootMeanSquare(),
            realAutocorrelation,
            simulatedAutocorrelation
        );
    }
}
