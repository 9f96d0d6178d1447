namespace HydroDaemon.Planning.Forecasting.Shapes;

/// <summary>
/// Sorts the hours of a week into bands, from the dearest to the cheapest. A band forms one cell, or two if it is
/// halved into the hours in which a second series is low and those in which it is high. Cells are numbered band by
/// band.
/// </summary>
/// <param name="RankingSeries">The series that says which hours are dear: a price, or for lack of one a demand.</param>
/// <param name="SplittingSeries">The series that halves the bands, if any.</param>
internal sealed record HourBands(int RankingSeries, int? SplittingSeries)
{
    public const int HoursPerWeek = 168;

    private static readonly int[] EndsInHours = [4, 10, 18, 28, 40, 54, 70, 88, 108, 130, 152, HoursPerWeek];

    /// <summary>
    /// Where each band ends, as a share of the ranked hours. The dearest bands are the narrowest, because storage earns
    /// most there.
    /// </summary>
    public static IReadOnlyList<double> Ends { get; } = [.. EndsInHours.Select(end => end / (double)HoursPerWeek)];

    public int CellsPerBand => SplittingSeries is null ? 1 : 2;

    /// <summary>Averages each row of one week over the hours of each cell.</summary>
    /// <param name="byHour">
    /// The values by series and hour of the week, with NaN in gaps. Any row but that of the ranking series may be null,
    /// and is then null in the result too.
    /// </param>
    public double[]?[] AverageByCell(double[]?[] byHour)
    {
        var rankedHours = RankHours(byHour[RankingSeries]!);
        var splittingValues = SplittingSeries is { } series ? byHour[series] : null;
        var cells = SplitIntoCells(rankedHours, splittingValues);

        var byCell = new double[]?[byHour.Length];
        foreach (var (row, values) in byHour.Index())
        {
            if (values is not null)
            {
                byCell[row] = [.. cells.Select(hours => AverageOverHours(values, hours))];
            }
        }

        return byCell;
    }

    /// <summary>The mean of the values in some hours. It skips gaps, and is NaN if all of the hours are gaps.</summary>
    private static double AverageOverHours(double[] values, int[] hours)
    {
        double sum = 0;
        var count = 0;
        foreach (var hour in hours)
        {
            if (!double.IsNaN(values[hour]))
            {
                sum += values[hour];
                count++;
            }
        }

        return sum / count;
    }

    /// <summary>Takes a band's hours. It gets at least one, even if gaps have left fewer hours than bands.</summary>
    private static int[] TakeBand(int[] rankedHours, int band)
    {
        var startShare = band == 0 ? 0 : Ends[band - 1];
        var start = (int)Math.Round(startShare * rankedHours.Length);
        var end = (int)Math.Round(Ends[band] * rankedHours.Length);
        return rankedHours[Math.Min(start, rankedHours.Length - 1)..Math.Max(start + 1, end)];
    }

    /// <summary>Lists the hours of the week that have a value, the dearest first.</summary>
    private static int[] RankHours(double[] values)
    {
        var knownHours = Enumerable.Range(0, HoursPerWeek).Where(hour => !double.IsNaN(values[hour]));
        return [.. knownHours.OrderByDescending(hour => values[hour])];
    }

    /// <summary>Lists the hours of each cell. In a week without splitting values, a band is halved by rank.</summary>
    private List<int[]> SplitIntoCells(int[] rankedHours, double[]? splittingValues)
    {
        var cells = new List<int[]>();
        for (var band = 0; band < Ends.Count; band++)
        {
            var hours = TakeBand(rankedHours, band);
            if (SplittingSeries is null)
            {
                cells.Add(hours);
                continue;
            }

            if (splittingValues is not null)
            {
                hours = [.. hours.OrderBy(hour => splittingValues[hour])];
            }

            // The middle one of an odd number of hours belongs to both halves.
            var halfLength = (hours.Length + 1) / 2;
            cells.Add(hours[..halfLength]);
            cells.Add(hours[^halfLength..]);
        }

        return cells;
    }
}
