namespace HydroDaemon.Planning.Plans.Deliveries;

/// <summary>Helps with awards of several lots, which are arrays of MW by lot.</summary>
internal static class AwardExtensions
{
    /// <summary>Returns a copy of the award in which one lot has another size.</summary>
    public static double[] WithLotAt(this double[] award, int lot, double mw)
    {
        double[] changed = [.. award];
        changed[lot] = mw;
        return changed;
    }
}
