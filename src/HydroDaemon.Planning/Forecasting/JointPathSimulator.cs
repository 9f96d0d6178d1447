using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Forecasting.Factors;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting;

/// <summary>Simulates paths of all series together, with one value for each stage.</summary>
/// <remarks>
/// A path is a multiplier on <c>expectation + shift</c>. Its logarithm is the sum of the series' three factors, and
/// each factor x follows an autoregression from stage to stage (see <see cref="StageAutoregression"/>):
/// <code>
/// x(t) = coefficient(t) · x(t − 1) + innovationStdDev(t) · (L·z(t))[series]
/// </code>
/// z holds independent shocks, and the Cholesky factor L correlates them across the series. Two devices reduce the
/// sampling error: the shocks are a Latin hypercube, and the second half of the paths are antithetic, which means that
/// they are the first half with all shocks negated.
/// </remarks>
internal sealed class JointPathSimulator
{
    private readonly IReadOnlyList<SeriesModel> models;
    private readonly IReadOnlyList<Interval> stages;
    private readonly ScenarioSettings settings;
    private readonly RandomStreams randomStreams;
    private readonly double[] normalQuantiles;
    private readonly double[,] choleskyFactor;

    // Each pair is a drawn path and its antithetic twin.
    private readonly int pairCount;

    private readonly int dayCount;

    private JointPathSimulator(
        IReadOnlyList<SeriesModel> models,
        IReadOnlyList<Interval> stages,
        ScenarioSettings settings,
        RandomStreams randomStreams,
        int dayCount
    )
    {
        this.dayCount = dayCount;
        this.models = models;
        this.stages = stages;
        this.settings = settings;
        this.randomStreams = randomStreams;
        pairCount = (settings.PathCount + 1) / 2;
        normalQuantiles = NormalSampling.StratifiedQuantiles(pairCount);
        choleskyFactor = SeriesCorrelation.ComputeCholeskyFactor(models);
    }

    private int PathCount => 2 * pairCount;

    /// <summary>Simulates the number of paths that the settings ask for, rounded up to an even number.</summary>
    /// <returns>
    /// By stage, series and path, the multiplier on <c>expectation + shift</c>. Its mean over the paths is 1.
    /// </returns>
    /// <param name="dayCount">How many of the first stages are single days, which follow the recent volatility.</param>
    public static double[][][] Simulate(
        IReadOnlyList<SeriesModel> models,
        IReadOnlyList<Interval> stages,
        ScenarioSettings settings,
        RandomStreams randomStreams,
        ParallelOptions parallel,
        int dayCount = 0
    ) => new JointPathSimulator(models, stages, settings, randomStreams, dayCount).SimulateMultipliers(parallel);

    /// <summary>Lets the paths take turns in following the members of an ensemble, if the series has one.</summary>
    private static void ApplyEnsemble(double[] multipliers, SeriesModel model, SeriesModel[] members, Interval stage)
    {
        if (members.Length == 0)
        {
            return;
        }

        var memberValues = Array.ConvertAll(members, member => model.Fit.ShiftedValue(member.ExpectedOver(stage)));
        for (var path = 0; path < multipliers.Length; path++)
        {
            multipliers[path] *= memberValues[path % memberValues.Length];
        }
    }

    private static void ScaleToMeanOfOne(double[] multipliers)
    {
        var scale = 1 / multipliers.Average();
        for (var path = 0; path < multipliers.Length; path++)
        {
            multipliers[path] *= scale;
        }
    }

    private static SeriesModel[] ConditionOnEachMember(SeriesModel model) =>
        [.. model.Data.EnsembleMembers.Select(model.ConditionedOnMember)];

    private double[][][] SimulateMultipliers(ParallelOptions parallel)
    {
        var factorPaths = new FactorPaths[FactorIndex.Count];
        Parallel.For(0, FactorIndex.Count, parallel, factor => factorPaths[factor] = SimulateFactor(factor));
        var historicalPaths = models.Select(CreateHistoricalPaths).ToList();
        var ensembles = models.Select(ConditionOnEachMember).ToList();

        var result = new double[stages.Count][][];
        Parallel.For(0, stages.Count, parallel, stage =>
        {
            result[stage] = new double[models.Count][];
            foreach (var (series, model) in models.Index())
            {
                var multipliers = historicalPaths[series]?[stage] ?? CombineFactors(factorPaths, stage, series);
                ApplyEnsemble(multipliers, model, ensembles[series], stages[stage]);
                ScaleToMeanOfOne(multipliers);
                result[stage][series] = multipliers;
            }
        });
        return result;
    }

    /// <summary>Simulates one of the three factors for all series, on the first path of each pair.</summary>
    private FactorPaths SimulateFactor(int factor)
    {
        var stepsBySeries = models.Select(model => GetStageSteps(model, factor)).ToList();

        // L is lower triangular, so the series after the last one that has this factor need no shocks.
        var shockedSeriesCount = stepsBySeries.FindLastIndex(steps => steps is not null) + 1;
        var values = new double[]?[stages.Count, models.Count];
        for (var stage = 0; stage < stages.Count; stage++)
        {
            var shocks = DrawIndependentShocks(factor, stages[stage], shockedSeriesCount);
            foreach (var (series, steps) in stepsBySeries.Index())
            {
                if (steps is not null)
                {
                    var previous = stage > 0 ? values[stage - 1, series] : null;
                    values[stage, series] = AdvanceFactor(previous, steps[stage], shocks, series);
                }
            }
        }

        return new FactorPaths(values);
    }

    /// <summary>A factor's autoregression by stage, or null if the series' model has no such factor.</summary>
    private Ar1Step[]? GetStageSteps(SeriesModel model, int factor)
    {
        var kind = settings.ModelOf(model.Definition);
        if (kind is ModelKind.History or ModelKind.Levels)
        {
            return null;
        }

        if (kind is ModelKind.Periodic)
        {
            // The periodic model is a single process, which takes the place of the slow factor.
            return factor == FactorIndex.Slow ? StageAutoregression.FitPeriodic(model, stages) : null;
        }

        return model.Factors[factor].Variance > 0
            ? StageAutoregression.FromDailyFactor(model, model.ForecastFactor(factor), stages)
            : null;
    }

    /// <summary>Draws z for one stage, by series and pair of paths.</summary>
    private double[][] DrawIndependentShocks(int factor, Interval stage, int seriesCount)
    {
        var shocks = new double[seriesCount][];
        for (var series = 0; series < seriesCount; series++)
        {
            var random = randomStreams.CreateRandom($"{models[series].Definition.Name}/{factor}", stage.End);
            shocks[series] = NormalSampling.LatinHypercubeSample(normalQuantiles, random);
        }

        return shocks;
    }

    /// <summary>Computes x(t) of one series from x(t − 1), which is null before the first stage.</summary>
    private double[] AdvanceFactor(double[]? previous, Ar1Step step, double[][] shocks, int series)
    {
        var next = new double[pairCount];
        if (previous is not null)
        {
            Vectors.AddScaled(next, step.Coefficient, previous);
        }

        for (var other = 0; other <= series; other++)
        {
            Vectors.AddScaled(next, step.InnovationStdDev * choleskyFactor[series, other], shocks[other]);
        }

        return next;
    }

    /// <summary>
    /// Turns a series' factors into multipliers: exp(sum) on a drawn path, and exp(−sum) on its twin.
    /// </summary>
    private double[] CombineFactors(FactorPaths[] factorPaths, int stage, int series)
    {
        var model = models[series];
        var fastScale = stage < dayCount ? model.RecentVolatility.ScaleOn(model.Zone.DateOf(stages[stage].Start)) : 1;

        // The first half holds the sums until they are replaced by the multipliers.
        var multipliers = new double[PathCount];
        foreach (var (factor, paths) in factorPaths.Index())
        {
            if (paths.Values[stage, series] is { } values)
            {
                Vectors.AddScaled(multipliers, factor == FactorIndex.Fast ? fastScale : 1, values);
            }
        }

        for (var pair = 0; pair < pairCount; pair++)
        {
            multipliers[pair] = Math.Exp(multipliers[pair]);
            multipliers[pairCount + pair] = 1 / multipliers[pair];
        }

        return multipliers;
    }

    /// <summary>By stage and path, the flows of a series whose model takes them from history; otherwise null.</summary>
    private double[][]? CreateHistoricalPaths(SeriesModel model) =>
        settings.ModelOf(model.Definition) switch
        {
            ModelKind.History => HistoricalInflowPaths.FromPastYears(model, stages, PathCount),
            ModelKind.Levels => HistoricalInflowPaths.FromInflowLevels(
                model,
                stages,
                PathCount,
                levelCount: settings.InflowStates,
                randomStreams
            ),
            _ => null,
        };

    /// <summary>Holds the simulated values of one factor.</summary>
    /// <param name="Values">
    /// By stage and series, the value for each pair; or null if the series lacks the factor.
    /// </param>
    private sealed record FactorPaths(double[]?[,] Values);
}
