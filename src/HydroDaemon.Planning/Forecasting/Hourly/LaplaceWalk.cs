namespace HydroDaemon.Planning.Forecasting.Hourly;

/// <summary>Describes an asymmetric Laplace distribution: a change is a rise or a fall of exponential size.</summary>
/// <param name="MeanFall">The mean size of a fall, as a positive number.</param>
internal readonly record struct LaplaceStep(double RiseProbability, double MeanRise, double MeanFall);

/// <summary>Models the wind as a random walk whose changes depend on its level and on its last change.</summary>
/// <remarks>
/// This follows Keles, equations 5.7 to 5.12. With a standard exponential number ε:
/// <code>
/// x(t) = x(t − 1) + MeanRise · ε   with the probability RiseProbability
/// x(t) = x(t − 1) − MeanFall · ε   otherwise
/// </code>
/// The three parameters depend on the class of the level, which is the mean of the last eleven values, and on whether
/// the last change was a rise. They are the maximum-likelihood estimates for each such case: the share of rises and the
/// two mean sizes. Keles's polynomials through the classes (equation 5.10) are left out.
/// </remarks>
internal sealed class LaplaceWalk
{
    // This is the number of hours that Keles found best (section 5.2.2.2).
    private const int LevelWindowHours = 11;

    // More classes resolve the level more finely, but leave fewer changes in each.
    private const int LevelClassCount = 40;

    // A class with fewer changes than this borrows those of its neighbours.
    private const int MinChangesPerEstimate = 30;

    // Without a known start, the walk runs for this long first, so that it forgets that it started at the mean.
    private const int WarmUpHours = 500;

    // Keeps the width of the classes above zero for a constant series.
    private const double MinRange = 1e-9;

    private const int ExponentialTableSize = 8192;

    // Drawing from evenly spaced quantiles of the exponential distribution spares a logarithm in each hour.
    private static readonly double[] ExponentialQuantiles =
    [
        .. Enumerable.Range(0, ExponentialTableSize).Select(i => -Math.Log((i + 0.5) / ExponentialTableSize)),
    ];

    private readonly double min;
    private readonly double max;
    private readonly double mean;

    // Indexed by CaseIndex.
    private readonly LaplaceStep[] steps = new LaplaceStep[2 * LevelClassCount];

    /// <param name="x">The hourly values to fit, with NaN in gaps.</param>
    public LaplaceWalk(double[] x)
    {
        var observed = Array.FindAll(x, double.IsFinite);
        min = observed.Min();
        max = observed.Max() + MinRange;
        mean = observed.Average();

        var changesByCase = CollectChangesByCase(x);
        for (var levelClass = 0; levelClass < LevelClassCount; levelClass++)
        {
            steps[CaseIndex(levelClass, rose: false)] = EstimateStep(changesByCase, levelClass, rose: false);
            steps[CaseIndex(levelClass, rose: true)] = EstimateStep(changesByCase, levelClass, rose: true);
        }
    }

    /// <summary>The distribution of a change at the mean level, after a rise.</summary>
    public LaplaceStep TypicalStep => StepFrom(mean, rose: true);

    /// <summary>The distribution of the next change.</summary>
    /// <param name="level">The mean of the last eleven values.</param>
    /// <param name="rose">Whether the last change was a rise.</param>
    public LaplaceStep StepFrom(double level, bool rose) => steps[CaseIndex(ClassOf(level), rose)];

    /// <summary>Simulates so many hours, within the range of the data.</summary>
    /// <param name="start">The value just before the first hour, or null for a random start.</param>
    public double[] Simulate(int count, double? start, Random random)
    {
        var leadInHours = LevelWindowHours + (start is null ? WarmUpHours : 0);
        var x = new double[leadInHours + count];
        var initialValue = Math.Clamp(start ?? mean, min, max);
        Array.Fill(x, initialValue, startIndex: 0, count: LevelWindowHours);

        var windowSum = LevelWindowHours * initialValue;
        var rose = random.Next(2) == 0;
        for (var t = LevelWindowHours; t < x.Length; t++)
        {
            var step = StepFrom(windowSum / LevelWindowHours, rose);
            rose = random.NextDouble() < step.RiseProbability;
            var meanChange = rose ? step.MeanRise : -step.MeanFall;
            var change = meanChange * ExponentialQuantiles[random.Next(ExponentialQuantiles.Length)];
            x[t] = Math.Clamp(x[t - 1] + change, min, max);
            windowSum += x[t] - x[t - LevelWindowHours];
        }

        return x[leadInHours..];
    }

    /// <summary>Numbers the combinations of a level class and the direction of the last change.</summary>
    private static int CaseIndex(int levelClass, bool rose) => (2 * levelClass) + (rose ? 1 : 0);

    private static LaplaceStep EstimateStep(List<double>[] changesByCase, int levelClass, bool rose)
    {
        var changes = PoolWithNeighbours(changesByCase, levelClass, rose);
        var rises = changes.FindAll(change => change > 0);
        var falls = changes.FindAll(change => change <= 0);
        return new LaplaceStep(
            RiseProbability: rises.Count / Math.Max(1.0, changes.Count),
            MeanRise: rises.DefaultIfEmpty().Average(),
            MeanFall: -falls.DefaultIfEmpty().Average()
        );
    }

    /// <summary>Takes a class's changes, and those of ever more distant classes until there are enough.</summary>
    private static List<double> PoolWithNeighbours(List<double>[] changesByCase, int levelClass, bool rose)
    {
        var changes = new List<double>(changesByCase[CaseIndex(levelClass, rose)]);
        for (var distance = 1; distance < LevelClassCount && changes.Count < MinChangesPerEstimate; distance++)
        {
            if (levelClass - distance >= 0)
            {
                changes.AddRange(changesByCase[CaseIndex(levelClass - distance, rose)]);
            }

            if (levelClass + distance < LevelClassCount)
            {
                changes.AddRange(changesByCase[CaseIndex(levelClass + distance, rose)]);
            }
        }

        return changes;
    }

    private List<double>[] CollectChangesByCase(double[] x)
    {
        var changesByCase = Array.ConvertAll(steps, _ => new List<double>());
        for (var t = LevelWindowHours; t < x.Length; t++)
        {
            var level = x[(t - LevelWindowHours)..t].Average();
            var change = x[t] - x[t - 1];
            if (double.IsFinite(level) && double.IsFinite(change))
            {
                var rose = x[t - 1] > x[t - 2];
                changesByCase[CaseIndex(ClassOf(level), rose)].Add(change);
            }
        }

        return changesByCase;
    }

    /// <summary>The classes divide the range of the data into equal parts.</summary>
    private int ClassOf(double level)
    {
        var position = (level - min) * LevelClassCount / (max - min);
        return Math.Clamp((int)position, 0, LevelClassCount - 1);
    }
}
