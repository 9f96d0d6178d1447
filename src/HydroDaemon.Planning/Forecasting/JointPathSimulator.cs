using HydroDaemon.Planning.Cases;
using MathNet.Numerics.LinearAlgebra;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting;

/// <summary>Simulates all series together, a stage at a time.</summary>
internal static class JointPathSimulator
{
    /// <returns>By stage, series and path: the factor on <c>expectation + shift</c>. Each stage's factors have the mean 1.</returns>
    public static double[][][] Simulate(
        IReadOnlyList<SeriesModel> models,
        IReadOnlyList<Interval> stages,
        ScenarioSettings settings,
        RandomStreams seeds,
        ParallelOptions parallel
    )
    {
        // The second half of the paths mirrors the first.
        var half = (settings.Paths + 1) / 2;
        var (strata, mixing) = (NormalSampling.StratifiedQuantiles(half), CholeskyFactor(models));
        var byFactor = new List<double[]?[]>[ThreeFactorModel.FactorCount];
        Parallel.For(0, byFactor.Length, parallel, f =>
        {
            var laws = models.Select(model => Laws(model, settings.ModelOf(model.Definition), f, stages)).ToList();
            byFactor[f] = [];
            for (var t = 0; t < stages.Count; t++)
            {
                var shocks = models
                    .Take(laws.FindLastIndex(law => law is not null) + 1)
                    .Select(model =>
                        NormalSampling.LatinHypercubeSample(
                            strata,
                            seeds.CreateRandom($"{model.Definition.Name}/{f}", stages[t].End)
                        )
                    )
                    .ToList();
                byFactor[f]
                    .Add([
                        .. laws.Select(
                            (law, s) =>
                                law is null ? null : Step(byFactor[f].LastOrDefault()?[s], law[t], shocks, mixing, s)
                        ),
                    ]);
            }
        });
        var fromYears = models
            .Select(model =>
                settings.ModelOf(model.Definition) switch
                {
                    ModelKind.History => HistoricalInflowPaths.FromPastYears(model, stages, 2 * half),
                    ModelKind.Levels => HistoricalInflowPaths.FromInflowLevels(
                        model,
                        stages,
                        2 * half,
                        settings.InflowStates,
                        seeds
                    ),
                    _ => null,
                }
            )
            .ToList();
        var members = models
            .Select(model => model.Data.EnsembleMembers.Select(model.ConditionedOnMember).ToList())
            .ToList();
        var factors = new double[stages.Count][][];
        Parallel.For(0, stages.Count, parallel, t =>
            factors[t] = [
                .. models.Select(
                    (model, s) =>
                        Normalised(
                            fromYears[s]?[t]
                                ?? Mirrored([.. byFactor.Select(logs => logs[t][s]).OfType<double[]>()], half),
                            members[s]
                                .ConvertAll(member => Math.Exp(model.Fit.ShiftedLog(member.ExpectedOver(stages[t]))))
                        )
                ),
            ]
        );
        return factors;
    }

    /// <summary>The correlation of the changes from one week's mean deviation to the next, shrunk where weeks are few.</summary>
    public static Matrix<double> EstimateCorrelation(IReadOnlyList<SeriesModel> models)
    {
        var changes = models.Select(model => model.Fit.WeeklyChanges).ToList();
        var matrix = Matrix<double>.Build.Dense(models.Count, models.Count, (i, j) =>
        {
            var weeks = i == j ? [] : changes[i].Keys.Where(changes[j].ContainsKey).Order().ToList();
            var r =
                weeks.Count < 8
                    ? 0
                    : MathNet.Numerics.Statistics.Correlation.Pearson(
                        weeks.Select(w => changes[i][w]),
                        weeks.Select(w => changes[j][w])
                    );
            return i == j ? 1
                : double.IsFinite(r) ? r * weeks.Count / (weeks.Count + 10)
                : 0;
        });

        // Pairs are measured over different years, so together they may not be a correlation matrix.
        var lift = Math.Max(0, 0.01 - matrix.Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real));
        return (matrix + (lift * Matrix<double>.Build.DenseIdentity(models.Count))) / (1 + lift);
    }

    /// <summary>What makes correlated shocks of independent ones.</summary>
    public static double[,] CholeskyFactor(IReadOnlyList<SeriesModel> models) =>
        models.Count == 0 ? new double[0, 0] : EstimateCorrelation(models).Cholesky().Factor.ToArray();

    private static Ar1Step[]? Laws(SeriesModel model, ModelKind kind, int factor, IReadOnlyList<Interval> stages) =>
        kind switch
        {
            ModelKind.Periodic => factor == 1 ? StageAutoregression.FitPeriodic(model, stages) : null,
            ModelKind.History or ModelKind.Levels => null,
            _ => model.Factors[factor].Variance > 0
                ? StageAutoregression.FromDailyFactor(model, model.ForecastFactor(factor), stages)
                : null,
        };

    private static double[] Step(double[]? before, Ar1Step law, List<double[]> shocks, double[,] mixing, int series)
    {
        var next = new double[shocks[0].Length];
        AddTo(next, law.Coefficient, before ?? []);
        for (var k = 0; k <= series; k++)
        {
            AddTo(next, law.InnovationStdDev * mixing[series, k], shocks[k]);
        }

        return next;
    }

    private static void AddTo(double[] sum, double weight, double[] values)
    {
        for (var p = 0; p < values.Length; p++)
        {
            sum[p] += weight * values[p];
        }
    }

    private static double[] Mirrored(double[][] logs, int half)
    {
        var factors = new double[2 * half];
        Array.ForEach(logs, one => AddTo(factors, 1, one));
        for (var p = 0; p < half; p++)
        {
            factors[p] = Math.Exp(factors[p]);
            factors[p + half] = 1 / factors[p];
        }

        return factors;
    }

    // The paths take turns in following the members of an ensemble.
    private static double[] Normalised(double[] factors, List<double> members)
    {
        for (var p = 0; p < factors.Length && members.Count > 0; p++)
        {
            factors[p] *= members[p % members.Count];
        }

        var scale = 1 / factors.Average();
        for (var p = 0; p < factors.Length; p++)
        {
            factors[p] *= scale;
        }

        return factors;
    }
}
