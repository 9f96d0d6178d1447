namespace HydroDaemon.Planning.Forecasting.Hourly;

/// <summary>The variance <c>Omega + Shock · e(t − 1)² + Memory · variance(t − 1)</c> (Keles 4.12).</summary>
internal sealed record Garch(double Omega, double Alpha, double Beta)
{
    public double StationaryVariance => Omega / (1 - Alpha - Beta);

    public static Garch WithConstantVariance(double variance) => new(variance, 0, 0);

    /// <summary>Maximises the Gaussian likelihood by a pattern search, with the long-run variance held to that of the data.</summary>
    public static Garch Fit(double[] innovations)
    {
        var variance = Math.Max(1e-12, innovations.Average(error => error * error));
        var best = Scored(0.1, 0.8);
        for (var step = 0.1; step > 1e-3; )
        {
            var from = best.Model;
            var near = ((int Shock, int Memory)[])[(1, 0), (-1, 0), (0, 1), (0, -1), (1, -1), (-1, 1)];
            var next = near.Select(move => Scored(from.Alpha + (step * move.Shock), from.Beta + (step * move.Memory)))
                .MinBy(tried => tried.Cost);
            (best, step) = next.Cost < best.Cost ? (next, step) : (best, step / 2);
        }

        return best.Model;

        (Garch Model, double Cost) Scored(double shock, double memory)
        {
            var (model, now, cost) = (new Garch(variance * (1 - shock - memory), shock, memory), variance, 0.0);
            if (shock < 0 || memory < 0 || shock + memory > 0.995)
            {
                return (model, double.PositiveInfinity);
            }

            foreach (var error in innovations)
            {
                (cost, now) = (cost + Math.Log(now) + (error * error / now), model.NextVariance(now, error));
            }

            return (model, cost);
        }
    }

    public double NextVariance(double variance, double innovation) =>
        Omega + (Alpha * innovation * innovation) + (Beta * variance);
}
