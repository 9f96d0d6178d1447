namespace HydroDaemon.Planning.Forecasting.Hourly;

/// <summary>Gives a process the distribution of the data: each of its values becomes the one that has the same rank there.</summary>
internal sealed class QuantileMap
{
    public const int CalibrationHours = 200_000;

    private const int Cells = 2000;

    private readonly double[] values;
    private readonly double least;
    private readonly double perUnit;

    /// <param name="trial">A long run of the process.</param>
    public QuantileMap(double[] trial, IEnumerable<double> data)
    {
        double[] seen = [.. data.DefaultIfEmpty().Order()];
        Array.Sort(trial);
        least = trial[trial.Length / 10_000];
        perUnit = Cells / Math.Max(1e-9, trial[^(1 + (trial.Length / 10_000))] - least);
        values =
        [
            .. Enumerable
                .Range(0, Cells)
                .Select(cell => Search.FirstIndexWhere(trial.Length, i => trial[i] >= least + ((cell + 0.5) / perUnit)))
                .Select(rank => seen[Math.Min(seen.Length - 1, (int)((long)rank * seen.Length / trial.Length))]),
        ];
    }

    public double this[double value] => values[(int)Math.Clamp((value - least) * perUnit, 0, Cells - 1)];
}
