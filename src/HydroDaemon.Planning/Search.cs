namespace HydroDaemon.Planning;

internal static class Search
{
    /// <summary>The first index below <paramref name="count"/> at which a test holds that goes on holding from there; else the count.</summary>
    public static int First(int count, Func<int, bool> holds)
    {
        int low = 0, high = count;
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            (low, high) = holds(middle) ? (low, middle) : (middle + 1, high);
        }

        return low;
    }
}
