using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting;

/// <summary>
/// How the hours of a week differ from its mean, from the last two years: most from the latest weeks, and doubly from the same season.
/// A shape is relative: an hour's value is <c>mean + shape · (|mean| + shift)</c>.
/// </summary>
internal sealed class HourlyShapes
{
    private const int WeekHours = 168;
    private const int Weeks = 104;
    private const double SeasonWidthDays = 28;
    private const double HalfLifeWeeks = 26;

    private static readonly double[] PeakHours =
    [
        .. Enumerable.Range(0, WeekHours).Select(hour => ForwardCurveAdjustment.IsPeak(hour) ? 1.0 : 0),
    ];

    private readonly DateTimeZone zone;
    private readonly List<PastWeek> past = [];
    private readonly Dictionary<LocalDate, double[][]> profiles = [];
    private readonly int seriesCount;

    /// <param name="sources">By series, the hours to learn from.</param>
    /// <param name="splitBySecond">Whether each band is halved by a second series, such as wind behind the same connection.</param>
    /// <param name="rankByDay">Whether hours are ranked within their day, as storage that cycles daily sees them.</param>
    public HourlyShapes(
        IReadOnlyList<SeriesModel> models,
        IReadOnlyList<TimeSeries> sources,
        bool splitBySecond,
        bool rankByDay
    )
    {
        (zone, seriesCount) = (models.Count > 0 ? models[0].Zone : DateTimeZone.Utc, models.Count);
        var shaped = Enumerable.Range(0, models.Count).Where(s => !models[s].Definition.IsWater).ToList();
        var ranked = shaped
            .OrderBy(s =>
                models[s].Definition.Kind switch
                {
                    SeriesKind.Price => 0,
                    SeriesKind.Demand => 1,
                    _ => 2,
                }
            )
            .ToList();
        RankingSeries = ranked.Count > 0 ? ranked[0] : null;
        var second = ranked
            .Skip(1)
            .Where(s => splitBySecond && !models[s].Definition.IsPrice)
            .Cast<int?>()
            .FirstOrDefault();
        CellsPerBand = second is null ? 1 : 2;
        if (RankingSeries is not { } lead)
        {
            return;
        }

        var week = CalendarStep.Week.PeriodContaining(sources[lead].End - Duration.FromSeconds(1), zone);
        for (var i = 0; i <= Weeks && week.End > sources[lead].Start; i++)
        {
            var hours = models
                .Select((model, s) => shaped.Contains(s) ? Relative(sources[s], model.Shift, week.Start) : null)
                .ToArray();
            if (hours[lead] is { } leading)
            {
                var cells = Cells(leading, second is { } other ? hours[other] : null, rankByDay);
                var weight =
                    Math.Pow(leading.Count(double.IsFinite) / (double)WeekHours, 4) * Math.Pow(0.5, i / HalfLifeWeeks);
                double[]?[] byCell = [.. hours.Append(PeakHours).Select(series => ByCell(series, cells))];
                past.Add(new PastWeek(zone.DateOf(week.Start).DayOfYear + 3, weight, [.. hours, null], byCell));
            }

            week = CalendarStep.Week.PeriodContaining(week.Start - Duration.FromHours(1), zone);
        }
    }

    /// <summary>Where the bands end, as shares of the hours from the dearest down. They are finest where storage earns most.</summary>
    public static IReadOnlyList<double> BandEnds { get; } =
    [.. new[] { 4, 10, 18, 28, 40, 54, 70, 88, 108, 130, 152, 168 }.Select(end => end / 168.0)];

    /// <summary>The series by which hours are ranked, if any has an hourly course.</summary>
    public int? RankingSeries { get; }

    public int CellsPerBand { get; }

    /// <summary>By series, the shape of each half of each band; and last, the share of peak hours in it.</summary>
    public double[][] BandShapesOn(LocalDate day) => Seasonal(day, week => week.Cells, BandEnds.Count * CellsPerBand);

    /// <summary>A series' expectation in one hour: as it is known, or its day's with the usual shape.</summary>
    public double ExpectedInHour(SeriesModel model, int series, Interval hour)
    {
        var mean = model.ExpectedOver(hour);
        var unpinned = mean - (model.ForwardAdjustment?.MeanShiftOver(zone.DateOf(hour.Start), hour) ?? 0);
        return model.IsKnownByTheHour(hour)
            ? mean
            : mean + (WithinDay(series, hour.Start) * (Math.Abs(unpinned) + model.Shift));
    }

    private double WithinDay(int series, Instant hour)
    {
        var local = hour.InZone(zone);
        var monday = local.Date.With(DateAdjusters.PreviousOrSame(IsoDayOfWeek.Monday));
        if (!profiles.TryGetValue(monday, out var profile))
        {
            profiles[monday] = profile = Seasonal(monday.PlusDays(3), week => week.Hours, WeekHours);
        }

        var day = new ArraySegment<double>(profile[series], 24 * ((int)local.DayOfWeek - 1), 24);
        return day[local.Hour] - day.Average();
    }

    private static double[]? Relative(TimeSeries source, double shift, Instant weekStart)
    {
        var (start, hours) = (weekStart.ToUnixTimeSeconds(), new double[WeekHours]);
        var week = source.EndingAfter(weekStart).StartingBefore(weekStart + Duration.FromHours(WeekHours));
        for (var h = 0; h < WeekHours; h++)
        {
            hours[h] = week.AverageOver(start + (3600 * h), start + (3600 * (h + 1))) is { Coverage: > 0 } hour
                ? hour.Mean
                : double.NaN;
        }

        var (mean, coverage) = week.AverageOver(start, start + (3600 * WeekHours));
        return coverage * WeekHours < 23
            ? null
            : Array.ConvertAll(hours, value => (value - mean) / (Math.Abs(mean) + shift));
    }

    private static double[]? ByCell(double[]? hours, int[][] cells) =>
        hours is null ? null : Array.ConvertAll(cells, cell =>
            {
                double sum = 0,
                    count = 0;
                foreach (var hour in cell)
                {
                    (sum, count) = double.IsNaN(hours[hour]) ? (sum, count) : (sum + hours[hour], count + 1);
                }

                return sum / count;
            });

    private int[][] Cells(double[] leading, double[]? second, bool rankByDay)
    {
        var order = Enumerable
            .Range(0, WeekHours)
            .Where(h => !double.IsNaN(leading[h]))
            .OrderByDescending(h => leading[h])
            .ToArray();
        if (rankByDay)
        {
            order =
            [
                .. order
                    .GroupBy(h => h / 24)
                    .SelectMany(day => day.Index())
                    .OrderBy(hour => hour.Index)
                    .Select(hour => hour.Item),
            ];
        }

        return
        [
            .. BandEnds.SelectMany(
                IEnumerable<int[]> (end, b) =>
                {
                    var from = (int)Math.Round((b == 0 ? 0 : BandEnds[b - 1]) * order.Length);
                    var band = order[
                        Math.Min(from, order.Length - 1)..Math.Max(from + 1, (int)Math.Round(end * order.Length))
                    ];
                    band = second is null ? band : [.. band.OrderBy(h => second[h])];
                    return CellsPerBand == 1 ? [band] : [band[..((band.Length + 1) / 2)], band[(band.Length / 2)..]];
                }
            ),
        ];
    }

    private double[][] Seasonal(LocalDate day, Func<PastWeek, double[]?[]> part, int length)
    {
        var weights = past.ConvertAll(week =>
        {
            var distance = Math.IEEERemainder(week.DayOfYear - day.DayOfYear, 365.25) / SeasonWidthDays;
            return week.Weight * (1 + Math.Exp(-distance * distance / 2));
        });
        return
        [
            .. Enumerable
                .Range(0, seriesCount + 1)
                .Select(
                    double[] (series) =>
                    {
                        var (sums, totals) = (new double[length], new double[length]);
                        for (var w = 0; w < past.Count; w++)
                        {
                            var shape = part(past[w])[series] ?? [];
                            for (var i = 0; i < shape.Length; i++)
                            {
                                (sums[i], totals[i]) = double.IsNaN(shape[i])
                                    ? (sums[i], totals[i])
                                    : (sums[i] + (weights[w] * shape[i]), totals[i] + weights[w]);
                            }
                        }

                        return [.. sums.Zip(totals, (sum, total) => total > 0 ? sum / total : 0)];
                    }
                ),
        ];
    }

    private sealed record PastWeek(int DayOfYear, double Weight, double[]?[] Hours, double[]?[] Cells);
}
