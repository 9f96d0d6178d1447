namespace HydroDaemon.Planning.Forecasting;

/// <summary>A deviation that reverts to zero, with its variance in the long run.</summary>
internal readonly record struct Factor(double Variance, double HalfLifeDays)
{
    /// <summary>The share of a deviation that is left after some days.</summary>
    public double Left(double days) => Math.Pow(0.5, days / HalfLifeDays);

    /// <summary>The variance some days after the factor was last seen.</summary>
    public double VarianceAfter(double days) => days <= 0 ? 0 : Variance * (1 - Left(2 * days));
}

/// <summary>How long deviations last: weather passes within days, and a wet year or a dear one stays for months.</summary>
internal sealed record Persistence(Factor Fast, Factor Slow)
{
    private static readonly Persistence Assumed = new(new Factor(0.04, 2), new Factor(0.04, 60));
    private static readonly int[] Lags = [1, 2, 3, 5, 7, 10, 14, 21, 28, 42, 56, 84, 119, 182, 273, 364];
    private static readonly double[] FastHalfLives = [0.4, 0.7, 1, 1.5, 2, 3, 5, 8];
    private static readonly double[] SlowHalfLives = [14, 21, 30, 45, 60, 90, 130, 180, 240];

    /// <summary>The two factors whose variogram comes nearest to that of the daily deviations, in relative terms.</summary>
    public static Persistence Fit(double[] deviations)
    {
        var seen = Lags.Where(lag => 3 * lag <= deviations.Length).Select(lag => (Lag: lag, Gamma: Variogram(deviations, lag)))
            .Where(point => !double.IsNaN(point.Gamma)).ToList();
        if (seen.Count < 6)
        {
            return Assumed;
        }

        var floor = Math.Max(1e-12, 0.1 * seen.Max(point => point.Gamma));
        return FastHalfLives.SelectMany(fast => SlowHalfLives.Select(slow =>
        {
            var rows = seen.ConvertAll(point => (
                F: (1 - new Factor(1, fast).Left(point.Lag)) / (point.Gamma + floor),
                S: (1 - new Factor(1, slow).Left(point.Lag)) / (point.Gamma + floor),
                G: point.Gamma / (point.Gamma + floor)));
            var (ff, fs, ss) = (rows.Sum(r => r.F * r.F), rows.Sum(r => r.F * r.S), rows.Sum(r => r.S * r.S));
            var (fg, sg) = (rows.Sum(r => r.F * r.G), rows.Sum(r => r.S * r.G));
            var b = Math.Clamp(((ff * sg) - (fs * fg)) / ((ff * ss) - (fs * fs)), 0, sg / ss);
            var a = Math.Max(0, (fg - (b * fs)) / ff);
            return (Fit: new Persistence(new Factor(a, fast), new Factor(b, slow)), Error: rows.Sum(r => Math.Pow((a * r.F) + (b * r.S) - r.G, 2)));
        })).MinBy(candidate => candidate.Error).Fit;
    }

    /// <summary>Splits the last deviation into its two factors, with a Kalman filter that steps over gaps.</summary>
    public (double Fast, double Slow) Filter(ReadOnlySpan<double> deviations)
    {
        var (keepFast, keepSlow) = (Fast.Left(1), Slow.Left(1));
        double fast = 0, slow = 0, ff = Fast.Variance, fs = 0, ss = Slow.Variance;
        foreach (var deviation in deviations)
        {
            (fast, slow) = (fast * keepFast, slow * keepSlow);
            (ff, fs, ss) = (Fast.Variance + (keepFast * keepFast * (ff - Fast.Variance)), fs * keepFast * keepSlow,
                Slow.Variance + (keepSlow * keepSlow * (ss - Slow.Variance)));
            if (!double.IsNaN(deviation))
            {
                var (withFast, withSlow, surprise) = (ff + fs, fs + ss, deviation - fast - slow);
                var total = withFast + withSlow + 1e-9;
                (fast, slow) = (fast + (withFast / total * surprise), slow + (withSlow / total * surprise));
                (ff, fs, ss) = (ff - (withFast * withFast / total), fs - (withFast * withSlow / total), ss - (withSlow * withSlow / total));
            }
        }

        return (fast, slow);
    }

    private static double Variogram(double[] values, int lag)
    {
        double sum = 0, count = 0;
        for (var i = lag; i < values.Length; i++)
        {
            var change = values[i] - values[i - lag];
            (sum, count) = double.IsNaN(change) ? (sum, count) : (sum + (change * change), count + 1);
        }

        return count >= 10 ? sum / (2 * count) : double.NaN;
    }
}
