using HydroDaemon.Planning.Plans;

namespace HydroDaemon.Web.Page.Plans;

internal static class LakeExtensions
{
    public static ReservoirPlan? FindReservoir(this LivePlan plan, string name) =>
        plan.Reservoirs.FirstOrDefault(reservoir => reservoir.Name == name);
}
