using HydroDaemon.Planning.Cases;
using MathNet.Numerics.Statistics;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting;

/// <summary>One step of an autoregression: the share that is carried on, and the size of the fresh shock.</summary>
internal readonly record struct Ar1Step(double Coefficient, double InnovationStdDev);

/// <summary>How a deviation's mean over each stage follows from that over the stage before.</summary>
internal static class StageAutoregression
{
    private static readonly int[] Neighbours = [-14, -7, 0, 7, 14];

    /// <summary>For one factor of the daily model, with the exact variances.</summary>
    public static Ar1Step[] FromDailyFactor(SeriesModel model, Ar1Factor factor, IReadOnlyList<Interval> stages)
    {
        var (laws, from) = (new Ar1Step[stages.Count], model.ModelledFrom);
        double lastDay = 0,
            own = 0,
            varianceBefore = 0,
            spreadBefore = 1;
        var middleBefore = stages[0].Start;
        foreach (var (t, stage) in stages.Index().Where(stage => stage.Item.End > from))
        {
            var unknown = new Interval(Instant.Max(stage.Start, from), stage.End);
            double variance = 0,
                covariance = 0,
                spread = 0,
                earlier = own;
            own = 0;
            foreach (var (date, time) in model.SplitIntoDays(unknown))
            {
                var day = (time.Start - from).TotalDays + (time.Duration.TotalDays / 2);
                var weight = model.Seasons.VolatilityOn(date) * time.Hours() / unknown.Hours();
                var (left, after) = (factor.Decay(day - lastDay), factor.VarianceAfter(day));
                (own, earlier, lastDay) = (own * left, earlier * left, day);
                variance += weight * ((weight * after) + (2 * own));
                (covariance, own, spread) = (covariance + (weight * earlier), own + (weight * after), spread + weight);
            }

            // Neighbouring means are more alike than their distance suggests. Chained over many stages, that would make a slow factor slower still.
            var middle = unknown.Start + (unknown.Duration / 2);
            var carry =
                varianceBefore <= 0 ? 0
                : factor.HalfLifeDays > unknown.Duration.TotalDays
                    ? factor.Decay((middle - middleBefore).TotalDays) * spread / spreadBefore
                : covariance / varianceBefore;
            laws[t] = new Ar1Step(carry, Math.Sqrt(Math.Max(0, variance - (carry * carry * varianceBefore))));
            (varianceBefore, spreadBefore, middleBefore) = (variance, spread, middle);
        }

        return laws;
    }

    /// <summary>A periodic autoregression: each stage is regressed on the one before, over the same weeks of earlier years.</summary>
    public static Ar1Step[] FitPeriodic(SeriesModel model, IReadOnlyList<Interval> stages)
    {
        var (logs, from) = (
            model.Fit.Deviations.Map((day, deviation) => deviation * model.Seasons.VolatilityOn(day)),
            model.ModelledFrom
        );
        var laws = new Ar1Step[stages.Count];
        var before = (First: model.Zone.DateOf(from).PlusDays(-3), Days: 3);
        foreach (var (t, stage) in stages.Index().Where(stage => stage.Item.End > from))
        {
            var first = model.Zone.DateOf(Instant.Max(stage.Start, from));
            var days = Period.DaysBetween(first, model.Zone.DateOf(stage.End - Duration.Epsilon)) + 1;
            var pairs = (
                from back in Enumerable.Range(1, first.Year - logs.First.Year + 1)
                from near in Neighbours
                let offset = near - (int)Math.Round(365.25 * back)
                select (
                    X: logs.MeanOver(before.First.PlusDays(offset), before.Days),
                    Y: logs.MeanOver(first.PlusDays(offset), days)
                )
            )
                .Where(pair => double.IsFinite(pair.X + pair.Y))
                .ToList();
            double[] x = [.. pairs.Select(pair => pair.X)],
                y = [.. pairs.Select(pair => pair.Y)];
            var carry = pairs.Count >= 4 && x.Variance() > 1e-12 ? x.Covariance(y) / x.Variance() : 0;
            laws[t] = new Ar1Step(
                carry,
                pairs.Count >= 4 ? pairs.Select(pair => pair.Y - (carry * pair.X)).StandardDeviation() : 0.3
            );
            before = (first, days);
        }

        return laws;
    }
}
