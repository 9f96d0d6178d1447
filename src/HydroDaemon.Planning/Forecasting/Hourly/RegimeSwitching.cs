using MathNet.Numerics.Statistics;

namespace HydroDaemon.Planning.Forecasting.Hourly;

/// <summary>
/// Keles's switching (4.2.2.4) between a base regime and jumps beyond three standard deviations, up and down, for each type of day.
/// A jump takes a size that was seen, so prices go negative as often and as far as they did.
/// </summary>
internal sealed class RegimeSwitching
{
    public const int Base = 0;
    public const int Up = 1;
    public const int Down = 2;

    private readonly double[] chances = new double[CalendarHour.DayTypes * 9];
    private readonly double[][] jumps;

    /// <param name="residuals">NaN in gaps.</param>
    public RegimeSwitching(double[] residuals, CalendarHour[] clocks)
    {
        var (mean, deviation) = residuals.Where(double.IsFinite).MeanStandardDeviation();
        ObservedRegimes = Array.ConvertAll(residuals, x => x > mean + (3 * deviation) ? Up
            : x < mean - (3 * deviation) ? Down
            : Base);
        jumps =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(
                    double[] (regime) => [.. residuals.Where((_, t) => regime != Base && ObservedRegimes[t] == regime)]
                ),
        ];
        for (var t = 1; t < residuals.Length; t++)
        {
            chances[Row(clocks[t].DayType, ObservedRegimes[t - 1]) + ObservedRegimes[t]] += double.IsNaN(
                residuals[t] + residuals[t - 1]
            )
                ? 0
                : 1;
        }

        for (var row = 0; row < chances.Length; row += 3)
        {
            var total = Math.Max(1, chances[row] + chances[row + Up] + chances[row + Down]);
            (chances[row + Up], chances[row + Down]) = (chances[row + Up] / total, chances[row + Down] / total);
            chances[row] = 1 - chances[row + Up] - chances[row + Down];
        }
    }

    /// <summary>The regime of each hour of the data.</summary>
    public int[] ObservedRegimes { get; }

    public double TransitionProbability(int dayType, int from, int to) => chances[Row(dayType, from) + to];

    public int NextRegime(int dayType, int regime, double draw) =>
        draw < TransitionProbability(dayType, regime, Base) ? Base
        : draw >= 1 - TransitionProbability(dayType, regime, Down) ? Down
        : jumps[Up].Length > 0 ? Up
        : Base;

    public double DrawJump(int regime, Random random) => jumps[regime][random.Next(jumps[regime].Length)];

    private static int Row(int dayType, int from) => (9 * dayType) + (3 * from);
}
