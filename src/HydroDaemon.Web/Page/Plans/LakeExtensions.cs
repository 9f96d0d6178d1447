using HydroDaemon.Planning.Plans;

namespace HydroDaemon.Web.Page.Plans;

internal static class LakeExtensions
{
    /// <summary>Lists the reservoirs that can store water.</summary>
    public static List<ReservoirPlan> ListLakes(this LivePlan plan) =>
        [.. plan.Reservoirs.Where(reservoir => reservoir.Capacity > 0)];

    public static ReservoirPlan? FindReservoir(this LivePlan plan, string name) =>
        plan.Reservoirs.FirstOrDefault(reservoir => reservoir.Name == name);
}
