using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Benders;

namespace HydroDaemon.Tests.Solvers;

/// <summary>A pool keeps only the cuts that are lowest at some trial point. The state here is one level x.</summary>
public class CutPoolTests
{
    [Fact]
    public void A_cut_that_is_lowest_at_no_trial_point_is_refused_or_dropped()
    {
        var pool = new CutPool(dimension: 1);
        var flatAt10 = new Cut(10, [0]);
        var fallingFrom12 = new Cut(12, [-1]);
        var flatAt20 = new Cut(20, [0]);
        var risingFrom5 = new Cut(5, [1]);

        Assert.True(pool.TryAdd(flatAt10, trialState: [0], tolerance: 0));

        // At x = 4 this cut gives 8, which is below 10.
        Assert.True(pool.TryAdd(fallingFrom12, trialState: [4], tolerance: 0));

        // At x = 9 the pool already gives 3.
        Assert.False(pool.TryAdd(flatAt20, trialState: [9], tolerance: 0));

        // This cut is below 10 both at x = 1 and at x = 0, which was the last trial point of the flat cut.
        Assert.True(pool.TryAdd(risingFrom5, trialState: [1], tolerance: 0));

        Assert.Equal(2, pool.Count);
        Assert.Equal(5 + 0, pool.LowestCutAt([0]).Value);
        Assert.Equal(12 - 4, pool.LowestCutAt([4]).Value);
    }
}
