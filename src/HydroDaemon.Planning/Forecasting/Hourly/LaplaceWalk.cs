namespace HydroDaemon.Planning.Forecasting.Hourly;

/// <summary>The changes from one class of levels, after a rise or after a fall: exponential on either side.</summary>
internal readonly record struct LaplaceStep(double RiseProbability, double MeanRise, double MeanFall);

/// <summary>
/// A walk whose changes are Laplace-distributed, with parameters by the mean of its last eleven values and by the direction
/// of its last change (Keles 5.7 to 5.12). Each is the maximum-likelihood estimate of its class; his curves through them are left out.
/// </summary>
internal sealed class LaplaceWalk
{
    private const int Memory = 11;
    private const int Classes = 40;
    private const int WarmUp = 500;

    private static readonly double[] Exponentials =
    [
        .. Enumerable.Range(0, 8192).Select(i => -Math.Log((i + 0.5) / 8192)),
    ];

    private readonly LaplaceStep[] changes;
    private readonly double least;
    private readonly double most;
    private readonly double mean;

    /// <param name="x">NaN in gaps.</param>
    public LaplaceWalk(double[] x)
    {
        var seen = Array.FindAll(x, double.IsFinite);
        (least, most, mean) = (seen.Min(), seen.Max() + 1e-9, seen.Average());
        var steps = Enumerable
            .Range(Memory, Math.Max(0, x.Length - Memory))
            .Select(t => (Level: x[(t - Memory)..t].Average(), Rose: x[t - 1] > x[t - 2], Change: x[t] - x[t - 1]))
            .Where(step => double.IsFinite(step.Level + step.Change))
            .ToLookup(step => (Class: ClassOf(step.Level), step.Rose), step => step.Change);
        changes =
        [
            .. Enumerable
                .Range(0, 2 * Classes)
                .Select(cell =>
                {
                    // A thin class borrows from its neighbours.
                    var near = new List<double>();
                    for (var reach = 0; near.Count < 30 && reach < Classes; reach++)
                    {
                        near.AddRange(
                            ((int[])[(cell / 2) - reach, (cell / 2) + reach])
                                .Distinct()
                                .SelectMany(other => steps[(other, cell % 2 == 1)])
                        );
                    }

                    var (rises, falls) = (near.FindAll(change => change > 0), near.FindAll(change => change <= 0));
                    return new LaplaceStep(
                        rises.Count / Math.Max(1.0, near.Count),
                        rises.DefaultIfEmpty().Average(),
                        -falls.DefaultIfEmpty().Average()
                    );
                }),
        ];
    }

    /// <summary>At the mean level, after a rise.</summary>
    public LaplaceStep TypicalStep => StepFrom(mean, rose: true);

    public LaplaceStep StepFrom(double level, bool rose) => changes[(2 * ClassOf(level)) + (rose ? 1 : 0)];

    public double[] Simulate(int count, double? start, Random random)
    {
        var first = Memory + (start is null ? WarmUp : 0);
        var x = new double[first + count];
        Array.Fill(x, Math.Clamp(start ?? mean, least, most), 0, Memory);
        var (sum, rose) = (Memory * x[0], random.Next(2) == 0);
        for (var t = Memory; t < x.Length; t++)
        {
            var law = StepFrom(sum / Memory, rose);
            rose = random.NextDouble() < law.RiseProbability;
            x[t] = Math.Clamp(
                x[t - 1] + ((rose ? law.MeanRise : -law.MeanFall) * Exponentials[random.Next(Exponentials.Length)]),
                least,
                most
            );
            sum += x[t] - x[t - Memory];
        }

        return x[first..];
    }

    private int ClassOf(double level) => Math.Clamp((int)((level - least) * Classes / (most - least)), 0, Classes - 1);
}
