using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Service.Questions;

internal static class EnergyEquivalents
{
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
