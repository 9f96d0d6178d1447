using MathNet.Numerics.Distributions;

namespace HydroDaemon.Demo;

/// <summary>
/// Simulates x(t) = coefficient·x(t−1) + ε(t) from x(0) = 0, with normally distributed innovations ε.
/// </summary>
internal sealed class Ar1Process(Random random, double coefficient, double innovationStdDev)
{
    private double state;

    /// <summary>Creates the process whose values have the given standard deviation in the long run.</summary>
    public static Ar1Process CreateWithSpread(Random random, double coefficient, double stationaryStdDev) =>
        new(random, coefficient, stationaryStdDev * Math.Sqrt(1 - (coefficient * coefficient)));

    /// <summary>Takes one step and returns the new value.</summary>
    public double Advance()
    {
        state = (coefficient * state) + Normal.Sample(random, 0, innovationStdDev);
        return state;
    }
}
