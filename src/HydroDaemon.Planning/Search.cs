namespace HydroDaemon.Planning;

/// <summary>Finds an index in a sequence that is given as a function of the index.</summary>
internal static class Search
{
    /// <summary>Finds the first index at which a condition holds, by binary search.</summary>
    /// <param name="count">The indexes from 0 to <c>count − 1</c> are searched.</param>
    /// <param name="holds">The condition. Once it holds at an index, it must hold at all later ones.</param>
    /// <returns>That index, or <paramref name="count"/> if the condition never holds.</returns>
    public static int FirstIndexWhere(int count, Func<int, bool> holds)
    {
        var low = 0;
        var high = count;
        while (low < high)
        {
            var middle = low + ((high - low) / 2);
            if (holds(middle))
            {
                high = middle;
            }
            else
            {
                low = middle + 1;
            }
        }

        return low;
    }

    /// <summary>Samples an index from a discrete distribution, by inverse transform sampling.</summary>
    /// <param name="count">The number of outcomes.</param>
    /// <param name="probabilityOf">The probability of each index. They add up to 1.</param>
    /// <param name="draw">A uniform random number from 0 to 1.</param>
    /// <returns>
    /// The first index at which the cumulative probability reaches the draw. If rounding leaves the total just short of
    /// the draw, it is the last index.
    /// </returns>
    public static int SampleIndex(int count, Func<int, double> probabilityOf, double draw)
    {
        var index = 0;
        var remaining = draw - probabilityOf(0);
        while (remaining > 0 && index < count - 1)
        {
            index++;
            remaining -= probabilityOf(index);
        }

        return index;
    }
}
