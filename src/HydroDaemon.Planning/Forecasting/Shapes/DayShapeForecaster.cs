using System.Collections.Concurrent;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting.Shapes;

/// <summary>Forecasts the course of the hours within each of the next days, and how far off that may be.</summary>
/// <remarks>
/// <para>
/// A past day's anomaly is its shape less the typical shape of its weekday. A coming day is expected to have the typical
/// shape plus a weighted mean of the anomalies. With the age a of a past day, in days, its weight is
/// </para>
/// <code>
/// weight = (likeness of the kinds of day) · (2^(−a/7) + 0.5 · 2^(−a/365) · likeness of the seasons)
/// </code>
/// <para>
/// so the last days count most, and then the same season of earlier years. The days of the greatest weight also serve as
/// examples of what may come instead. The constants gave the least error on German and Swiss prices from 2017 to 2022.
/// </para>
/// </remarks>
internal sealed class DayShapeForecaster
{
    private const double RecentHalfLifeDays = 7;
    private const double SeasonalHalfLifeDays = 365;
    private const double SeasonalWeight = 0.5;

    // Working days are alike, and say nothing of a weekend. A Saturday and a Sunday are half alike.
    private const double WeekendLikeness = 0.5;

    // About as many as a day of the lattice has nodes.
    private const int SurpriseCount = 42;

    // Where the last known hour of a price was off its day's course, the next hours are too, less and less.
    private const double LastHourPersistence = 0.9;
    private const double LastHourHalfLifeHours = 24;

    // A price's shape scales with the level of the days around it: a windy day is cheap, but no flatter for that.
    private const int LevelRadiusDays = 3;

    // A day's level divides the shape of a wind or solar park, so it counts as at least this share of the week's.
    private const double MinDayLevel = 0.05;

    private readonly IReadOnlyList<SeriesModel> models;
    private readonly HourlyShapes shapes;

    // The typical shapes by series and hour of the week, in the season of the latest past week.
    private readonly double[][] typical;

    // The days on which the ranking series has all its hours, the latest first.
    private readonly List<PastDay> pastDays = [];

    private readonly ConcurrentDictionary<LocalDate, DayShape[]> shapesByDay = [];
    private readonly Lazy<double[]> lastHourSurprises;

    /// <param name="shapes">They must have a ranking series.</param>
    public DayShapeForecaster(IReadOnlyList<SeriesModel> models, HourlyShapes shapes)
    {
        this.models = models;
        this.shapes = shapes;
        typical = shapes.HourShapesOn(models[0].Zone.DateOf(models[shapes.RankingSeries!.Value].History.End));
        foreach (var week in shapes.PastWeeks)
        {
            AddDaysOf(week);
        }

        lastHourSurprises = new Lazy<double[]>(() => [.. Enumerable.Range(0, models.Count).Select(MeasureLastHour)]);
    }

    /// <summary>By series, the course of a day.</summary>
    public DayShape[] ShapesOn(LocalDate day) => shapesByDay.GetOrAdd(day, ForecastDay);

    /// <summary>A series' expectation in one hour: as known or forecast, or else its day's mean plus the course.</summary>
    public double ExpectedInHour(int series, Interval hour)
    {
        var model = models[series];
        var mean = model.ExpectedOver(hour);
        if (model.Definition.IsWater || model.IsKnownByTheHour(hour))
        {
            return mean;
        }

        var local = hour.Start.InZone(model.Zone);
        var hoursAhead = Math.Max(0, (hour.Start - model.MeasuredUntil).TotalHours);
        var persistence = LastHourPersistence * Math.Pow(0.5, hoursAhead / LastHourHalfLifeHours);
        return mean
            + ShapesOn(local.Date)[series].Expected[local.Hour]
            + (persistence * lastHourSurprises.Value[series]);
    }

    private static double LikenessOfKinds(LocalDate day, LocalDate otherDay)
    {
        var isWeekend = day.DayOfWeek >= IsoDayOfWeek.Saturday;
        var isOtherWeekend = otherDay.DayOfWeek >= IsoDayOfWeek.Saturday;
        if (isWeekend != isOtherWeekend)
        {
            return 0;
        }

        return isWeekend && day.DayOfWeek != otherDay.DayOfWeek ? WeekendLikeness : 1;
    }

    private void AddDaysOf(PastWeek week)
    {
        for (var daysSinceMonday = NodaConstants.DaysPerWeek - 1; daysSinceMonday >= 0; daysSinceMonday--)
        {
            var date = week.Monday.PlusDays(daysSinceMonday);
            var anomalies = new double[]?[models.Count];
            foreach (var (series, weekShape) in week.ByHour.Index())
            {
                anomalies[series] = weekShape is null ? null : ComputeAnomaly(series, weekShape, date);
            }

            var ranking = shapes.RankingSeries!.Value;
            if (anomalies[ranking] is not null)
            {
                var level = WeekHours.OfDay(week.ByHour[ranking]!, date).Average();
                var typicalLevel = WeekHours.OfDay(typical[ranking], date).Average();
                pastDays.Add(new PastDay(date, level - typicalLevel, anomalies));
            }
        }
    }

    /// <summary>A past day's shape less the typical one, or null if the day has gaps.</summary>
    private double[]? ComputeAnomaly(int series, double[] weekShape, LocalDate day)
    {
        var anomaly = ToShapeWithinDay(series, weekShape, day);
        if (double.IsNaN(anomaly[0]))
        {
            return null;
        }

        Vectors.AddScaled(anomaly, weight: -1, ToShapeWithinDay(series, typical[series], day));
        return anomaly;
    }

    /// <summary>
    /// Takes a day out of a week's shape, as the differences from that day's mean. Those of a price stay relative to
    /// the week's level. Any other series follows its own day, so that a dull day has no sun at night either.
    /// </summary>
    private double[] ToShapeWithinDay(int series, double[] weekShape, LocalDate day)
    {
        double[] shape = [.. WeekHours.OfDay(weekShape, day)];
        var mean = shape.Average();
        var level = models[series].Definition.IsPrice ? 1 : Math.Max(MinDayLevel, 1 + mean);
        for (var hour = 0; hour < shape.Length; hour++)
        {
            shape[hour] = (shape[hour] - mean) / level;
        }

        return shape;
    }

    private DayShape[] ForecastDay(LocalDate day)
    {
        var weights = pastDays.ConvertAll(pastDay => WeightOf(pastDay.Date, day));
        var examples = Enumerable
            .Range(0, pastDays.Count)
            .Where(index => weights[index] > 0)
            .OrderByDescending(index => weights[index])
            .Take(SurpriseCount)
            .Select(index => pastDays[index])
            .OrderBy(pastDay => pastDay.LevelAnomaly)
            .ToList();

        return [.. Enumerable.Range(0, models.Count).Select(series => ForecastSeries(series, day, weights, examples))];
    }

    private double WeightOf(LocalDate pastDay, LocalDate day)
    {
        var likeness = LikenessOfKinds(pastDay, day);
        if (likeness == 0)
        {
            return 0;
        }

        var ageDays = Period.DaysBetween(pastDay, pastDays[0].Date);
        var recent = Math.Pow(0.5, ageDays / RecentHalfLifeDays);
        var seasonalLikeness = PastWeek.SeasonalLikeness(pastDay.DayOfYear, day.DayOfYear);
        var seasonal = SeasonalWeight * Math.Pow(0.5, ageDays / SeasonalHalfLifeDays) * seasonalLikeness;
        return likeness * (recent + seasonal);
    }

    private DayShape ForecastSeries(int series, LocalDate day, List<double> weights, List<PastDay> examples)
    {
        var scale = ComputeScale(models[series], day);
        var meanAnomaly = AverageAnomalies(series, weights);

        var expected = new double[WeekHours.PerDay];
        Vectors.AddScaled(expected, scale, ToShapeWithinDay(series, typical[series], day));
        Vectors.AddScaled(expected, scale, meanAnomaly);

        var surprises = new double[examples.Count][];
        foreach (var (index, example) in examples.Index())
        {
            surprises[index] = new double[WeekHours.PerDay];
            Vectors.AddScaled(surprises[index], scale, example.Anomalies[series] ?? meanAnomaly);
            Vectors.AddScaled(surprises[index], -scale, meanAnomaly);
        }

        return new DayShape(expected, surprises);
    }

    private double[] AverageAnomalies(int series, List<double> weights)
    {
        var sums = new double[WeekHours.PerDay];
        var totalWeight = 0.0;
        foreach (var (pastDay, weight) in pastDays.Zip(weights))
        {
            if (weight > 0 && pastDay.Anomalies[series] is { } anomaly)
            {
                Vectors.AddScaled(sums, weight, anomaly);
                totalWeight += weight;
            }
        }

        return totalWeight > 0 ? Array.ConvertAll(sums, sum => sum / totalWeight) : sums;
    }

    /// <summary>What a shape of 1 amounts to on a day, in the unit of the series.</summary>
    private static double ComputeScale(SeriesModel model, LocalDate day)
    {
        var radius = model.Definition.IsPrice ? LevelRadiusDays : 0;
        var start = model.Zone.StartOfDay(day.PlusDays(-radius));
        var end = model.Zone.StartOfDay(day.PlusDays(radius + 1));
        return Math.Abs(model.ExpectedOver(new Interval(start, end))) + model.Shift;
    }

    /// <summary>By how much the last published hour of an energy price lay above the expected course of its day.</summary>
    private double MeasureLastHour(int series)
    {
        var model = models[series];
        var lastHour = new Interval(model.MeasuredUntil - Duration.FromHours(1), model.MeasuredUntil);
        var day = CalendarStep.Day.PeriodContaining(lastHour.Start, model.Zone);
        if (model.Definition.Kind != SeriesKind.Price || !model.IsKnownByTheHour(day))
        {
            return 0;
        }

        var local = lastHour.Start.InZone(model.Zone);
        var expected = model.ExpectedOver(day) + ShapesOn(local.Date)[series].Expected[local.Hour];
        // An hour that is off by more than the whole level of the market is a spike, and does not last.
        var maxSurprise = Math.Max(Math.Abs(model.AnnualLevel), Math.Abs(model.ExpectedOver(day))) + model.Shift;
        return Math.Clamp(model.ExpectedOver(lastHour) - expected, -maxSurprise, maxSurprise);
    }

    /// <summary>Holds a past day's anomalies, by series and local hour. A series with gaps in it has a null row.</summary>
    /// <param name="LevelAnomaly">How far the day's mean of the ranking series lay above that of its weekday.</param>
    private sealed record PastDay(LocalDate Date, double LevelAnomaly, double[]?[] Anomalies);
}
