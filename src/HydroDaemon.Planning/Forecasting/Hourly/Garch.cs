namespace HydroDaemon.Planning.Forecasting.Hourly;

/// <summary>Describes a GARCH(1, 1) variance, in which a large innovation makes the next ones large too.</summary>
/// <remarks>
/// <code>
/// σ²(t) = Omega + Alpha · e(t − 1)² + Beta · σ²(t − 1)
/// </code>
/// This is Keles's equation 4.12. The letters are those of Bollerslev (1986); Keles has α and β the other way round.
/// </remarks>
internal sealed record Garch(double Omega, double Alpha, double Beta)
{
    // Keeps the logarithm in the likelihood finite if all innovations are zero.
    private const double MinVariance = 1e-12;

    // The variance is stationary only while Alpha + Beta is below 1.
    private const double MaxPersistence = 0.995;

    // The search starts from typical values, and ends when its step is too short to matter.
    private const double InitialAlpha = 0.1;
    private const double InitialBeta = 0.8;
    private const double InitialStep = 0.1;
    private const double MinStep = 1e-3;

    // The last two directions keep Alpha + Beta, so that the search can move along the limit on that sum.
    private static readonly Direction[] SearchDirections =
    [
        new(Alpha: 1, Beta: 0),
        new(Alpha: -1, Beta: 0),
        new(Alpha: 0, Beta: 1),
        new(Alpha: 0, Beta: -1),
        new(Alpha: 1, Beta: -1),
        new(Alpha: -1, Beta: 1),
    ];

    /// <summary>The mean of the variance in the long run.</summary>
    public double StationaryVariance => Omega / (1 - Alpha - Beta);

    public static Garch WithConstantVariance(double variance) => new(Omega: variance, Alpha: 0, Beta: 0);

    /// <summary>Fits the variance to a process's innovations, by maximising the Gaussian likelihood.</summary>
    /// <remarks>
    /// That is to minimise the deviance Σ (log σ²(t) + e(t)² / σ²(t)). Omega is always chosen so that the stationary
    /// variance is that of the data (variance targeting). Alpha and Beta are found by a pattern search, which moves to
    /// the best neighbour, and halves its step when none is better.
    /// </remarks>
    public static Garch Fit(double[] innovations)
    {
        var variance = Math.Max(MinVariance, innovations.Average(innovation => innovation * innovation));
        var best = Evaluate(InitialAlpha, InitialBeta, variance, innovations);
        var step = InitialStep;
        while (step > MinStep)
        {
            var neighbour = FindBestNeighbour(best.Model, step, variance, innovations);
            if (neighbour.Deviance < best.Deviance)
            {
                best = neighbour;
            }
            else
            {
                step /= 2;
            }
        }

        return best.Model;
    }

    /// <summary>Computes σ²(t) from σ²(t − 1) and e(t − 1).</summary>
    public double NextVariance(double variance, double innovation) =>
        Omega + (Alpha * innovation * innovation) + (Beta * variance);

    private static Candidate FindBestNeighbour(Garch centre, double step, double sampleVariance, double[] innovations)
    {
        var neighbours = new List<Candidate>();
        foreach (var direction in SearchDirections)
        {
            var alpha = centre.Alpha + (step * direction.Alpha);
            var beta = centre.Beta + (step * direction.Beta);
            neighbours.Add(Evaluate(alpha, beta, sampleVariance, innovations));
        }

        return neighbours.MinBy(neighbour => neighbour.Deviance);
    }

    /// <summary>Computes the deviance of a pair of coefficients. It is infinite if they are not allowed.</summary>
    private static Candidate Evaluate(double alpha, double beta, double sampleVariance, double[] innovations)
    {
        var model = new Garch(Omega: sampleVariance * (1 - alpha - beta), alpha, beta);
        if (alpha < 0 || beta < 0 || alpha + beta > MaxPersistence)
        {
            return new Candidate(model, double.PositiveInfinity);
        }

        double deviance = 0;
        var variance = sampleVariance;
        foreach (var innovation in innovations)
        {
            deviance += Math.Log(variance);
            deviance += innovation * innovation / variance;
            variance = model.NextVariance(variance, innovation);
        }

        return new Candidate(model, deviance);
    }

    /// <summary>Says by how many steps a move of the search changes each coefficient.</summary>
    private readonly record struct Direction(int Alpha, int Beta);

    /// <summary>Holds a model that was tried. The lower its deviance, the better it fits.</summary>
    private readonly record struct Candidate(Garch Model, double Deviance);
}
