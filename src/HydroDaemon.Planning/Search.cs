namespace HydroDaemon.Planning;

internal static class Search
{
    /// <summary>The first index below <paramref name="count"/> at which a test holds that goes on holding from there; else the count.</summary>
    public static int FirstIndexWhere(int count, Func<int, bool> holds)
    {
        int low = 0,
            high = count;
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            (low, high) = holds(middle) ? (low, middle) : (middle + 1, high);
        }

        return low;
    }

    /// <summary>The index that a draw from 0 to 1 picks among chances that add up to 1.</summary>
    public static int SampleIndex(int count, Func<int, double> chance, double draw)
    {
        var k = 0;
        for (var left = draw - chance(0); left > 0 && k < count - 1; left -= chance(k))
        {
            k++;
        }

        return k;
    }
}
