using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Forecasting.Hourly;
using HydroDaemon.Planning.Series;
using MathNet.Numerics.Statistics;
using NodaTime;

namespace HydroDaemon.Planning.Studies.Fits;

/// <summary>Real hours against simulated ones. Wind is in percent of its capacity.</summary>
/// <param name="Real">The duration curve, at each percent of the hours from the highest down.</param>
/// <param name="Simulated">The mean of the paths' duration curves.</param>
/// <param name="MeanAbsoluteError">Between the two curves over all hours, as a share of the real mean.</param>
/// <param name="RootMeanSquareError">The same in the curves' unit.</param>
/// <param name="RealAutocorrelation">At each lag from one hour to a week.</param>
internal sealed record HourlyCheck(
    Instant From,
    Instant To,
    double[] Real,
    double[] Simulated,
    double MeanAbsoluteError,
    double RootMeanSquareError,
    double[] RealAutocorrelation,
    double[] SimulatedAutocorrelation
)
{
    private const int Paths = 40;
    private const int PathsForAutocorrelation = 4;

    /// <summary>Over the hours that the model was fitted on.</summary>
    public static HourlyCheck? InSample(HourlyModels models, int series, RandomStreams seeds, ParallelOptions parallel)
    {
        var (model, data) = (models.DailyModels[series], models.DailyModels[series].Fit.Data);
        return models.HasModelFor(series)
            ? Of(models.CreateInSamplePaths(new Interval(data.Start, data.End), seeds), series, model, data, parallel)
            : null;
    }

    /// <summary>Over the last year, by a model that knows only what came before it.</summary>
    public static HourlyCheck? OutOfSample(
        Case planningCase,
        CaseModels today,
        int series,
        IReadOnlyDictionary<string, KnownSeries> known,
        ParallelOptions parallel
    )
    {
        var history = today.Models[series].History;
        var start = planningCase.Live.Zone.StartOfDay(planningCase.Live.Zone.DateOf(history.End).PlusYears(-1));
        if (today.Models.Any(model => model.Data.Measured.EndingBy(start - Duration.FromDays(365)).IsEmpty))
        {
            return null;
        }

        var then = new CaseModels(
            planningCase,
            known.ToDictionary(
                one => one.Key,
                one => new KnownSeries(one.Value.Measured.EndingBy(start), TimeSeries.Empty)
            ),
            parallel
        );
        var models = new HourlyModels(then.Models, planningCase.Live.Scenarios);
        return models.HasModelFor(series)
            ? Of(
                models.CreateForecastPaths(new Interval(start, history.End), then.Shapes, then.RandomStreams),
                series,
                today.Models[series],
                history,
                parallel,
                then.Models[series]
            )
            : null;
    }

    // Each side is taken relative to the capacity that it knew, so that growth counts as no error.
    private static HourlyCheck? Of(
        HourlyPaths paths,
        int series,
        SeriesModel model,
        TimeSeries data,
        ParallelOptions parallel,
        SeriesModel? simulating = null
    )
    {
        var seen = paths.Hours.Index().Where(hour => data.AverageOver(hour.Item).Coverage > 0).ToList();
        if (seen.Count < 2 * 168)
        {
            return null;
        }

        double[] real = [.. seen.Select(hour => InUse(model, hour.Item, data.AverageOver(hour.Item).Mean))];
        var runs = new double[Paths][];
        Parallel.For(0, Paths, parallel, p =>
            runs[p] = paths.SimulatePath(p)[series] is var path
                ? [.. seen.Select(hour => InUse(simulating ?? model, hour.Item, path[hour.Index]))]
                : []
        );
        var (realLags, lags) = (
            Autocorrelation(real),
            Scenarios.Clustering.Centroid(runs.Take(PathsForAutocorrelation).Select(Autocorrelation).ToList())
        );
        Array.Sort(real);
        Parallel.ForEach(runs, parallel, Array.Sort);
        var simulated = Scenarios.Clustering.Centroid(runs);
        double[] errors = [.. real.Zip(simulated, (a, b) => Math.Abs(a - b))];
        return new HourlyCheck(
            paths.Hours[0].Start,
            paths.Hours[^1].End,
            Percents(real),
            Percents(simulated),
            errors.Average() / Math.Max(1e-9, Math.Abs(real.Average())),
            errors.RootMeanSquare(),
            realLags,
            lags
        );
    }

    private static double InUse(SeriesModel model, Interval hour, double value) =>
        model.Fit.Capacity is { } capacity ? 100 * value / capacity.At(hour.Start) : value;

    private static double[] Percents(double[] sorted) =>
        [
            .. Enumerable
                .Range(0, 100)
                .Select(percent => SortedArrayStatistics.Quantile(sorted, 1 - ((percent + 0.5) / 100))),
        ];

    private static double[] Autocorrelation(double[] values) =>
        values.Variance() > 1e-18 ? Correlation.Auto(values, 168, 1) : new double[168];
}
