namespace HydroDaemon.Tests.Solvers;

/// <summary>Runs a check on many random cases. The environment variable RANDOM_BATCHES asks for more of them.</summary>
internal static class RandomBatches
{
    private const int DefaultCount = 6;

    /// <summary>The number of batches that the environment asks for, or null if it names none.</summary>
    public static int? RequestedCount =>
        int.TryParse(Environment.GetEnvironmentVariable("RANDOM_BATCHES"), out var count) ? count : null;

    /// <summary>The numbers of the batches. Only the first belongs to the quick run.</summary>
    public static TheoryData<int> CreateRows()
    {
        var count = RequestedCount ?? DefaultCount;
        TheoryData<int> batches = [0];
        for (var batch = 1; batch < count; batch++)
        {
            batches.Add(new TheoryDataRow<int>(batch).MarkedLong());
        }

        return batches;
    }

    public static IEnumerable<int> SeedsOf(int batch, int casesPerBatch) =>
        Enumerable.Range(batch * casesPerBatch, casesPerBatch);

    /// <summary>
    /// Checks every seed, reports all that fail, and counts the feasible cases. Solvers agree too easily on infeasible
    /// ones, so a test should also assert that enough were feasible.
    /// </summary>
    /// <param name="checkSeed">Makes its assertions on one seed's case, and returns whether that is feasible.</param>
    public static int CheckAndCountFeasible(IEnumerable<int> seeds, Func<int, bool> checkSeed)
    {
        var feasibleCount = 0;
        Assert.All(seeds, seed =>
        {
            if (checkSeed(seed))
            {
                feasibleCount++;
            }
        });
        return feasibleCount;
    }
}
