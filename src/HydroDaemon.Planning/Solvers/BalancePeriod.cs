namespace HydroDaemon.Planning.Solvers;

/// <summary>Names a run of blocks of a stage, after which the levels are checked against their limits.</summary>
/// <param name="First">The index of its first block.</param>
/// <param name="Last">The index of its last block.</param>
internal readonly record struct BalancePeriod(int First, int Last)
{
    /// <summary>The indexes of all its blocks.</summary>
    public IEnumerable<int> Blocks => Enumerable.Range(First, Last - First + 1);
}
