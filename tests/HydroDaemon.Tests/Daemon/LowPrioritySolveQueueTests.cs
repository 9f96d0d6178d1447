using HydroDaemon.Planning.Solvers;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Replanning;
using HydroDaemon.Tests.Rigs;
using Microsoft.Extensions.Options;

namespace HydroDaemon.Tests.Daemon;

/// <summary>The solves behind people's questions must never delay a real plan.</summary>
public class LowPrioritySolveQueueTests
{
    private int attemptCount;
    private volatile bool wasCancelled;

    [Fact]
    public async Task A_solve_gives_way_to_a_real_plan_and_begins_again_after_it()
    {
        using var queue = new LowPrioritySolveQueue(Options.Create(new PlanningOptions()));
        var work = queue.RunAsync(FinishOnSecondAttempt, TestContext.Current.CancellationToken);
        await Wait.UntilAsync(() => attemptCount == 1, () => "the start");

        var pause = queue.Pause();
        await Wait.UntilAsync(() => wasCancelled, () => "the work to be dropped");
        var attemptsDuringPlan = attemptCount;
        pause.Dispose();
        var finishedAttempt = await work;

        Assert.Equal(1, attemptsDuringPlan);
        Assert.Equal(2, finishedAttempt);
    }

    /// <summary>The first attempt runs until it is cancelled. Any later one returns its number at once.</summary>
    private int FinishOnSecondAttempt(SolveOptions options)
    {
        var attempt = Interlocked.Increment(ref attemptCount);
        if (attempt > 1)
        {
            return attempt;
        }

        options.Cancellation.WaitHandle.WaitOne();
        wasCancelled = true;
        throw new OperationCanceledException();
    }
}
