using MathNet.Numerics.Statistics;

namespace HydroDaemon.Planning.Forecasting.Hourly;

/// <summary>Models price jumps as a Markov chain over three regimes: base, jump up and jump down.</summary>
/// <remarks>
/// This follows Keles, section 4.2.2.4. An hour is in a jump if its residual lies more than three standard deviations
/// from the mean. The transitions are counted for each type of day (equations 4.15 to 4.19):
/// <code>
/// P(from → to) = hours in regime "to" that follow one in "from" / hours that follow one in "from"
/// </code>
/// His jumps have normally distributed sizes. Here a jump takes a size that was observed, so prices go negative as
/// often and as far as they did.
/// </remarks>
internal sealed class RegimeSwitching
{
    public const int Base = 0;
    public const int Up = 1;
    public const int Down = 2;

    private const int RegimeCount = 3;
    private const double JumpThresholdInStdDevs = 3;

    // Indexed by TransitionIndex.
    private readonly double[] transitionProbabilities;
    private readonly double[] upwardJumps;
    private readonly double[] downwardJumps;

    /// <param name="residuals">The residual of each hour, with NaN in gaps.</param>
    /// <param name="calendar">The same hours' places in the calendar.</param>
    public RegimeSwitching(double[] residuals, CalendarHour[] calendar)
    {
        var (mean, stdDev) = residuals.Where(double.IsFinite).MeanStandardDeviation();
        ObservedRegimes = Array.ConvertAll(residuals, residual => Classify(residual, mean, stdDev));
        upwardJumps = [.. residuals.Where((_, t) => ObservedRegimes[t] == Up)];
        downwardJumps = [.. residuals.Where((_, t) => ObservedRegimes[t] == Down)];
        transitionProbabilities = ToProbabilities(CountTransitions(residuals, calendar));
    }

    /// <summary>The regime of each hour of the data. A gap is given as <see cref="Base"/>.</summary>
    public int[] ObservedRegimes { get; }

    /// <summary>The probability that an hour is in one regime, given that of the hour before.</summary>
    /// <param name="dayType">The <see cref="CalendarHour.DayType"/> of the later hour.</param>
    public double TransitionProbability(int dayType, int from, int to) =>
        transitionProbabilities[TransitionIndex(dayType, from, to)];

    /// <summary>Picks the regime that follows another.</summary>
    /// <param name="draw">
    /// A uniform number from 0 to 1. Low ones pick the base regime, and high ones a jump down.
    /// </param>
    public int NextRegime(int dayType, int regime, double draw)
    {
        if (draw < TransitionProbability(dayType, regime, Base))
        {
            return Base;
        }

        if (draw >= 1 - TransitionProbability(dayType, regime, Down))
        {
            return Down;
        }

        // Rounding can leave a sliver between the two, even if no jump up was ever observed.
        return upwardJumps.Length > 0 ? Up : Base;
    }

    /// <summary>Draws one of the residuals that were observed in <see cref="Up"/> or in <see cref="Down"/>.</summary>
    public double DrawJump(int regime, Random random)
    {
        var jumps = regime == Up ? upwardJumps : downwardJumps;
        return jumps[random.Next(jumps.Length)];
    }

    private static int TransitionIndex(int dayType, int from, int to) =>
        (((dayType * RegimeCount) + from) * RegimeCount) + to;

    private static int Classify(double residual, double mean, double stdDev)
    {
        var threshold = JumpThresholdInStdDevs * stdDev;
        if (residual > mean + threshold)
        {
            return Up;
        }

        return residual < mean - threshold ? Down : Base;
    }

    /// <summary>A regime that was never observed on a type of day leads back to the base regime.</summary>
    private static double[] ToProbabilities(int[] counts)
    {
        var probabilities = new double[counts.Length];
        for (var dayType = 0; dayType < CalendarHour.DayTypeCount; dayType++)
        {
            for (var from = 0; from < RegimeCount; from++)
            {
                var toBase = TransitionIndex(dayType, from, Base);
                var toUp = TransitionIndex(dayType, from, Up);
                var toDown = TransitionIndex(dayType, from, Down);
                double total = Math.Max(1, counts[toBase] + counts[toUp] + counts[toDown]);
                probabilities[toUp] = counts[toUp] / total;
                probabilities[toDown] = counts[toDown] / total;
                probabilities[toBase] = 1 - probabilities[toUp] - probabilities[toDown];
            }
        }

        return probabilities;
    }

    private int[] CountTransitions(double[] residuals, CalendarHour[] calendar)
    {
        var counts = new int[CalendarHour.DayTypeCount * RegimeCount * RegimeCount];
        for (var t = 1; t < residuals.Length; t++)
        {
            var touchesGap = double.IsNaN(residuals[t - 1]) || double.IsNaN(residuals[t]);
            if (!touchesGap)
            {
                counts[TransitionIndex(calendar[t].DayType, ObservedRegimes[t - 1], ObservedRegimes[t])]++;
            }
        }

        return counts;
    }
}
