namespace HydroDaemon.Planning.Forecasting.Factors;

/// <summary>Fits a <see cref="ThreeFactorModel"/> to the variogram of a series' daily deviations.</summary>
/// <remarks>
/// The semivariance γ(k) is half the mean squared change over a lag of k days. For a sum of AR(1) factors, it is
/// <code>
/// γ(k) = Σ variance[factor] · (1 − decay[factor](k))
/// </code>
/// The fit minimises Σ ((model γ(k) − measured γ(k)) / (measured γ(k) + floor))² over the lags. The errors are
/// relative, much as in Cressie's weighted least squares (1985), so that the small values at short lags count too. The
/// half-lives are tried on a grid. Given them, the model is linear in the variances, which must not be negative.
/// </remarks>
internal sealed class VariogramFit
{
    // A few years of data cannot tell how long a shift of the market lasts, so its half-life is fixed.
    private const double LastingHalfLifeDays = 500;

    // What a price keeps for longer than this is left to its lasting factor.
    private const double MaxSlowHalfLifeDaysOfMarket = 60;

    // A market's volatility changes over the years, so its recent days count more. For other series, all count alike.
    private const double MarketWeightHalfLifeDays = 365;
    private const double UnlimitedHalfLifeDays = 1e9;

    // A lag is measured only if the data is some times as long as it, and gaps leave enough pairs of days.
    private const int MinDataLengthInLags = 3;
    private const int MinPairsPerLag = 10;

    // With fewer measured lags, the factors cannot be told apart, and defaults are used.
    private const int MinLags = 6;

    // The floor, as a share of the largest semivariance, stops the lags with the smallest ones from ruling the fit.
    // Its minimum avoids 0 / 0 for a constant series.
    private const double FloorShare = 0.1;
    private const double MinFloor = 1e-12;

    // All three grids are in days and roughly geometric.
    private static readonly int[] Lags = [1, 2, 3, 5, 7, 10, 14, 21, 28, 42, 56, 84, 119, 182, 273, 364];
    private static readonly double[] FastHalfLives = [0.4, 0.7, 1, 1.5, 2, 3, 5, 8];
    private static readonly double[] SlowHalfLives = [14, 21, 30, 45, 60, 90, 130, 180, 240];

    private static readonly ThreeFactorModel DefaultForMarket = new(
        Fast: new Ar1Factor(Variance: 0.04, HalfLifeDays: 2),
        Slow: new Ar1Factor(Variance: 0.04, HalfLifeDays: 30),
        Lasting: new Ar1Factor(Variance: 0.12, LastingHalfLifeDays)
    );

    private static readonly ThreeFactorModel DefaultForOtherSeries = new(
        Fast: new Ar1Factor(Variance: 0.04, HalfLifeDays: 2),
        Slow: new Ar1Factor(Variance: 0.04, HalfLifeDays: 60),
        Lasting: new Ar1Factor(Variance: 0, LastingHalfLifeDays)
    );

    private readonly List<VariogramPoint> variogram;
    private readonly bool isMarket;
    private readonly double floor;

    // By lag, the measured γ / (γ + floor).
    private readonly double[] targets;

    private VariogramFit(List<VariogramPoint> variogram, bool isMarket)
    {
        this.variogram = variogram;
        this.isMarket = isMarket;
        floor = Math.Max(MinFloor, FloorShare * variogram.Max(point => point.Semivariance));
        targets = [.. variogram.Select(point => point.Semivariance / (point.Semivariance + floor))];
    }

    /// <summary>Finds the factors whose variogram comes nearest to that of the deviations.</summary>
    /// <param name="deviations">The deviations of consecutive days, with NaN for a missing day.</param>
    /// <param name="isMarket">Whether the series is a price, and so has a lasting factor.</param>
    public static ThreeFactorModel FitFactors(double[] deviations, bool isMarket)
    {
        var weightHalfLifeDays = isMarket ? MarketWeightHalfLifeDays : UnlimitedHalfLifeDays;
        var variogram = Lags.Where(lag => MinDataLengthInLags * lag <= deviations.Length)
            .Select(lag => new VariogramPoint(lag, MeasureSemivariance(deviations, lag, weightHalfLifeDays)))
            .Where(point => !double.IsNaN(point.Semivariance))
            .ToList();
        if (variogram.Count < MinLags)
        {
            return isMarket ? DefaultForMarket : DefaultForOtherSeries;
        }

        return new VariogramFit(variogram, isMarket).SearchHalfLives();
    }

    /// <summary>Measures γ at one lag, with weights that fall with age. It is NaN if there are too few pairs.</summary>
    private static double MeasureSemivariance(double[] deviations, int lag, double weightHalfLifeDays)
    {
        var decay = Math.Pow(0.5, 1 / weightHalfLifeDays);
        double weightedSquares = 0;
        double totalWeight = 0;
        var pairCount = 0;
        for (var day = lag; day < deviations.Length; day++)
        {
            var change = deviations[day] - deviations[day - lag];
            if (!double.IsNaN(change))
            {
                weightedSquares = (decay * weightedSquares) + (change * change);
                totalWeight = (decay * totalWeight) + 1;
                pairCount++;
            }
        }

        return pairCount >= MinPairsPerLag ? weightedSquares / (2 * totalWeight) : double.NaN;
    }

    private ThreeFactorModel SearchHalfLives()
    {
        var candidates = new List<Candidate>();
        foreach (var fastHalfLife in FastHalfLives)
        {
            foreach (var slowHalfLife in SlowHalfLives)
            {
                if (!isMarket)
                {
                    candidates.Add(FitTwoVariances(fastHalfLife, slowHalfLife));
                }
                else if (slowHalfLife <= MaxSlowHalfLifeDaysOfMarket)
                {
                    candidates.Add(FitThreeVariances(fastHalfLife, slowHalfLife));
                }
            }
        }

        return candidates.MinBy(candidate => candidate.Error).Model;
    }

    private Candidate FitTwoVariances(double fastHalfLife, double slowHalfLife)
    {
        double[][] columns = [CreateColumn(fastHalfLife), CreateColumn(slowHalfLife)];
        var (variances, error) = NonNegativeLeastSquares.Solve(columns, targets);
        var model = new ThreeFactorModel(
            Fast: new Ar1Factor(variances[FactorIndex.Fast], fastHalfLife),
            Slow: new Ar1Factor(variances[FactorIndex.Slow], slowHalfLife),
            Lasting: new Ar1Factor(Variance: 0, LastingHalfLifeDays)
        );
        return new Candidate(model, error);
    }

    /// <summary>Fits a market's variances, with a lower limit on that of the lasting factor.</summary>
    /// <remarks>
    /// A few years cannot show a shift that has not yet come. So of what moves the price for more than some days, at
    /// least half is taken to stay. A factor's daily shocks have a variance in proportion to variance / half-life, and
    /// this ratio must therefore be at least as large for the lasting factor as for the slow one. To that end the slow
    /// column brings this much of the lasting one with it, and the third unknown is only the excess over the limit.
    /// </remarks>
    private Candidate FitThreeVariances(double fastHalfLife, double slowHalfLife)
    {
        var minLastingPerSlow = LastingHalfLifeDays / slowHalfLife;
        var lastingColumn = CreateColumn(LastingHalfLifeDays);
        var slowColumn = CreateColumn(slowHalfLife)
            .Zip(lastingColumn, (slow, lasting) => slow + (minLastingPerSlow * lasting))
            .ToArray();
        double[][] columns = [CreateColumn(fastHalfLife), slowColumn, lastingColumn];

        var (variances, error) = NonNegativeLeastSquares.Solve(columns, targets);
        var lastingVariance = (minLastingPerSlow * variances[FactorIndex.Slow]) + variances[FactorIndex.Lasting];
        var model = new ThreeFactorModel(
            Fast: new Ar1Factor(variances[FactorIndex.Fast], fastHalfLife),
            Slow: new Ar1Factor(variances[FactorIndex.Slow], slowHalfLife),
            Lasting: new Ar1Factor(lastingVariance, LastingHalfLifeDays)
        );
        return new Candidate(model, error);
    }

    /// <summary>By lag, the semivariance of a factor with the variance 1, scaled like the targets.</summary>
    private double[] CreateColumn(double halfLifeDays)
    {
        var factor = new Ar1Factor(Variance: 1, halfLifeDays);
        return [.. variogram.Select(point => (1 - factor.Decay(point.LagDays)) / (point.Semivariance + floor))];
    }

    /// <summary>Holds the measured γ at one lag.</summary>
    private readonly record struct VariogramPoint(int LagDays, double Semivariance);

    /// <summary>Holds the best model for one pair of half-lives, and how far it is from the data.</summary>
    private readonly record struct Candidate(ThreeFactorModel Model, double Error);
}
