using HydroDaemon.Service.Questions;
using HydroDaemon.Tests.Daemon;

namespace HydroDaemon.Tests.Storage;

internal static class StoredPlanAssert
{
    /// <summary>Asserts that the database still holds all that is needed to compute a plan again.</summary>
    public static async Task IsReproducibleAsync(DaemonRig rig, string planId)
    {
        var recomputation = await Recomputation.ComputeAsync(rig.Get<PlanArchive>(), planId, CancellationToken.None);
        Assert.True(recomputation.Identical, $"{planId} came out differently.");
    }
}
