namespace HydroDaemon.Planning.Scenarios;

/// <summary>
/// Sorts numbers by dealing them into as many buckets of equal width as there are numbers. That leaves only short runs
/// for a comparison sort, which saves time when thousands of paths are ranked in every stage.
/// </summary>
internal static class BucketSort
{
    // Avoids a division by zero when all keys are equal.
    private const double MinKeyRange = 1e-200;

    /// <summary>Sorts the keys in place, in rising order, and moves each item with its key.</summary>
    public static void Sort(Span<double> keys, Span<int> items)
    {
        var bucketEnds = DealIntoBuckets(keys, items);
        var start = 0;
        foreach (var end in bucketEnds)
        {
            if (end - start > 1)
            {
                keys[start..end].Sort(items[start..end]);
            }

            start = end;
        }
    }

    /// <summary>
    /// Orders keys and items by bucket with a counting sort, and returns the exclusive end of each bucket.
    /// </summary>
    private static int[] DealIntoBuckets(Span<double> keys, Span<int> items)
    {
        var unsortedKeys = keys.ToArray();
        var unsortedItems = items.ToArray();
        var minKey = unsortedKeys.Min();
        var keyRange = Math.Max(unsortedKeys.Max() - minKey, MinKeyRange);
        var bucketsPerUnit = (keys.Length - 1) / keyRange;

        // Each key is counted one place above its bucket, so that the running sums are the buckets' starts.
        var nextPosition = new int[keys.Length + 1];
        foreach (var key in unsortedKeys)
        {
            var bucket = (int)((key - minKey) * bucketsPerUnit);
            nextPosition[bucket + 1]++;
        }

        for (var bucket = 1; bucket < nextPosition.Length; bucket++)
        {
            nextPosition[bucket] += nextPosition[bucket - 1];
        }

        for (var i = 0; i < unsortedKeys.Length; i++)
        {
            var bucket = (int)((unsortedKeys[i] - minKey) * bucketsPerUnit);
            var position = nextPosition[bucket];
            keys[position] = unsortedKeys[i];
            items[position] = unsortedItems[i];
            nextPosition[bucket]++;
        }

        // Every bucket is now full, so its next position is its end.
        return nextPosition;
    }
}
