using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace HydroDaemon.Planning.Studies;

/// <summary>This is what the plan earns more than another strategy, on average over the pairings.</summary>
/// <param name="OtherStrategy">The name of the other strategy.</param>
/// <param name="Low">The lower end of the mean's 95 % confidence interval.</param>
/// <param name="High">Its upper end.</param>
internal sealed record PairedDifference(string OtherStrategy, double Mean, double Low, double High)
{
    // A two-sided interval of 95 % leaves 2.5 % above it.
    private const double UpperQuantile = 0.975;

    /// <summary>Computes Student's interval for n paired differences: mean ± t(0.975, n − 1) · s / √n.</summary>
    public static PairedDifference FromDifferences(string over, IReadOnlyList<double> differences)
    {
        var (mean, standardDeviation) = differences.MeanStandardDeviation();
        var t = StudentT.InvCDF(location: 0, scale: 1, freedom: differences.Count - 1, UpperQuantile);
        var halfWidth = t * standardDeviation / Math.Sqrt(differences.Count);
        return new PairedDifference(over, mean, mean - halfWidth, mean + halfWidth);
    }
}
