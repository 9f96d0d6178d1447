namespace HydroDaemon.Planning.Bidding;

/// <summary>
/// The lower convex hull of a cost curve. Only its corners are ever the best size at some price,
/// so steps from corner to corner rise in cost, and each one pays for itself.
/// </summary>
internal static class CostHull
{
    /// <param name="costs">By rising MW, from 0 on.</param>
    /// <param name="least">The least rise of the slope that makes a corner.</param>
    public static List<CostPoint> FindCorners(IEnumerable<CostPoint> costs, double least)
    {
        var hull = new List<CostPoint>();
        foreach (var point in costs)
        {
            while (
                hull is [.., var first, var second]
                && MarginalCost(second, point) < Math.Max(0, MarginalCost(first, second)) + least
            )
            {
                hull.RemoveAt(hull.Count - 1);
            }

            hull.Add(point);
        }

        return hull;
    }

    /// <summary>Drops the corners that save least, until so many steps are left.</summary>
    public static List<CostPoint> ReduceToSteps(List<CostPoint> corners, int steps)
    {
        List<CostPoint> kept = [.. corners];
        while (kept.Count > steps + 1)
        {
            kept.RemoveAt(
                Enumerable
                    .Range(1, kept.Count - 2)
                    .MinBy(i =>
                        kept[i - 1].Cost
                        + (MarginalCost(kept[i - 1], kept[i + 1]) * (kept[i].Mw - kept[i - 1].Mw))
                        - kept[i].Cost
                    )
            );
        }

        return kept;
    }

    public static double MarginalCost(CostPoint from, CostPoint to) => (to.Cost - from.Cost) / (to.Mw - from.Mw);
}
