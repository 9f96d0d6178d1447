using HydroDaemon.Planning.Cases;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting;

/// <summary>Simulates all series together, a stage at a time.</summary>
internal static class JointPaths
{
    /// <returns>By stage, series and path: the factor on <c>expectation + shift</c>. Each stage's factors have the mean 1.</returns>
    public static double[][][] Simulate(IReadOnlyList<SeriesModel> models, IReadOnlyList<Interval> stages, int paths, Seeds seeds, ParallelOptions parallel)
    {
        // The second half of the paths mirrors the first.
        var half = (paths + 1) / 2;
        var strata = Strata(half);
        var mixing = models.Count == 0 ? new double[0, 0] : Correlation(models).Cholesky().Factor.ToArray();
        var logs = stages.Select(_ => models.Select(_ => new double[half]).ToArray()).ToArray();
        var byFactor = new double[2][][][];
        Parallel.For(0, 2, parallel, f =>
        {
            var laws = models.Select(model => Laws(model, f == 0 ? model.Persistence.Fast : model.Persistence.Slow, stages)).ToList();
            byFactor[f] = new double[stages.Count][][];
            for (var t = 0; t < stages.Count; t++)
            {
                var shocks = models.Select(model => Dealt(strata, seeds.For($"{model.Definition.Name}/{f}", stages[t].End))).ToList();
                byFactor[f][t] = [.. laws.Select((law, s) => Step(t == 0 ? null : byFactor[f][t - 1][s], law[t], shocks, mixing, s))];
            }
        });
        Parallel.For(0, stages.Count, parallel, t =>
        {
            for (var s = 0; s < models.Count; s++)
            {
                logs[t][s] = Factors(byFactor[0][t][s], byFactor[1][t][s]);
            }
        });
        return logs;
    }

    /// <summary>The correlation of the changes from one week's mean deviation to the next, shrunk where weeks are few.</summary>
    public static Matrix<double> Correlation(IReadOnlyList<SeriesModel> models)
    {
        var changes = models.Select(model => WeeklyChanges(model.Deviations)).ToList();
        var matrix = Matrix<double>.Build.Dense(models.Count, models.Count, (i, j) =>
        {
            var weeks = changes[i].Keys.Where(changes[j].ContainsKey).Order().ToList();
            var r = weeks.Count < 8 ? 0 : MathNet.Numerics.Statistics.Correlation.Pearson(weeks.Select(w => changes[i][w]), weeks.Select(w => changes[j][w]));
            return i == j ? 1 : double.IsFinite(r) ? r * weeks.Count / (weeks.Count + 10) : 0;
        });

        // Pairs are measured over different years, so together they may not be a correlation matrix.
        var lift = Math.Max(0, 0.01 - matrix.Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real));
        return (matrix + (lift * Matrix<double>.Build.DenseIdentity(models.Count))) / (1 + lift);
    }

    private static Dictionary<int, double> WeeklyChanges(DailyValues days)
    {
        var offset = Period.DaysBetween(new LocalDate(1, 1, 1), days.First);
        var weeks = days.Values.Index().GroupBy(day => (offset + day.Index) / 7, day => day.Item).ToDictionary(week => week.Key, week => week.Mean());
        return weeks.Where(week => weeks.TryGetValue(week.Key - 1, out var before) && double.IsFinite(week.Value - before))
            .ToDictionary(week => week.Key, week => week.Value - weeks[week.Key - 1]);
    }

    // Evenly spread quantiles of the normal distribution, with the variance 1. Each stage deals them out anew: a Latin hypercube.
    private static double[] Strata(int count)
    {
        double[] quantiles = [.. Enumerable.Range(0, count).Select(i => Normal.InvCDF(0, 1, (i + 0.5) / count))];
        var size = quantiles.RootMeanSquare();
        return size > 0 ? Array.ConvertAll(quantiles, quantile => quantile / size) : [1];
    }

    private static double[] Dealt(double[] strata, Random random)
    {
        double[] dealt = [.. strata];
        random.Shuffle(dealt);
        return dealt;
    }

    private static double[] Step(double[]? before, (double Carry, double Fresh) law, List<double[]> shocks, double[,] mixing, int series)
    {
        var next = before is null ? new double[shocks[0].Length] : Array.ConvertAll(before, value => law.Carry * value);
        for (var k = 0; k <= series; k++)
        {
            var (weight, shock) = (law.Fresh * mixing[series, k], shocks[k]);
            for (var p = 0; p < next.Length; p++)
            {
                next[p] += weight * shock[p];
            }
        }

        return next;
    }

    private static double[] Factors(double[] fast, double[] slow)
    {
        var factors = new double[2 * fast.Length];
        for (var p = 0; p < fast.Length; p++)
        {
            factors[p] = Math.Exp(fast[p] + slow[p]);
            factors[p + fast.Length] = 1 / factors[p];
        }

        var mean = factors.Average();
        return Array.ConvertAll(factors, factor => factor / mean);
    }

    // A factor's mean over each stage as an autoregression, with the exact variances.
    private static (double Carry, double Fresh)[] Laws(SeriesModel model, Factor factor, IReadOnlyList<Interval> stages)
    {
        var laws = new (double, double)[stages.Count];
        double lastDay = 0, own = 0, varianceBefore = 0, spreadBefore = 1;
        var middleBefore = stages[0].Start;
        foreach (var (t, stage) in stages.Index().Where(stage => stage.Item.End > model.MeasuredUntil))
        {
            var unknown = new Interval(Instant.Max(stage.Start, model.MeasuredUntil), stage.End);
            double variance = 0, covariance = 0, earlier = own;
            own = 0;
            foreach (var (date, time) in model.Days(unknown))
            {
                var day = (time.Start - model.MeasuredUntil).TotalDays + (time.Duration.TotalDays / 2);
                var (weight, left) = (model.Seasons.Spread(date) * time.Hours() / unknown.Hours(), factor.Left(day - lastDay));
                (own, earlier, lastDay) = (own * left, earlier * left, day);
                variance += weight * ((weight * factor.VarianceAfter(day)) + (2 * own));
                covariance += weight * earlier;
                own += weight * factor.VarianceAfter(day);
            }

            // Neighbouring means are more alike than their distance suggests. Chained over many stages, that would make a slow factor slower still.
            var (middle, spread) = (unknown.Start + (unknown.Duration / 2), model.Days(unknown).Average(day => model.Seasons.Spread(day.Date)));
            var carry = varianceBefore <= 0 ? 0
                : factor.HalfLifeDays > unknown.Duration.TotalDays ? factor.Left((middle - middleBefore).TotalDays) * spread / spreadBefore
                : covariance / varianceBefore;
            laws[t] = (carry, Math.Sqrt(Math.Max(0, variance - (carry * carry * varianceBefore))));
            (varianceBefore, spreadBefore, middleBefore) = (variance, spread, middle);
        }

        return laws;
    }
}
