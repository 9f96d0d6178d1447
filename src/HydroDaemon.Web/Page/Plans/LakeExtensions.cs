using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;

namespace HydroDaemon.Web.Page.Plans;

internal static class LakeExtensions
{
    /// <summary>Lists the reservoirs that can store water.</summary>
    public static List<ReservoirPlan> ListLakes(this LivePlan plan) =>
        [.. plan.Reservoirs.Where(reservoir => reservoir.Capacity > 0)];

    public static ReservoirPlan? FindReservoir(this LivePlan plan, string name) =>
        plan.Reservoirs.FirstOrDefault(reservoir => reservoir.Name == name);

    /// <summary>
    /// Gives the energy equivalent of a reservoir, or 1 if the reservoir has been taken out of the case.
    /// </summary>
    public static double GetMwhPerUnit(this Portfolio portfolio, string reservoirName)
    {
        foreach (var (reservoir, mwhPerUnit) in portfolio.Reservoirs.Zip(portfolio.ComputeEnergyEquivalents()))
        {
            if (reservoir.Name == reservoirName)
            {
                return mwhPerUnit;
            }
        }

        return 1;
    }
}
