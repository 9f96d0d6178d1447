namespace HydroDaemon.Planning.Bidding;

/// <summary>A cost point gives the opportunity cost of holding some MW over a whole delivery.</summary>
internal readonly record struct CostPoint(double Mw, double Cost);

/// <summary>Finds the lower convex hull of a cost curve, whose edges become the steps of a ladder.</summary>
/// <remarks>
/// The cost C(q) of holding q MW is not convex: keeping a turbine on makes the first MW expensive. At a pay of p per MW
/// the best size maximises p·q − C(q), and that is always a corner of the hull. From corner to corner the marginal cost
/// rises, so a step that is paid its marginal cost pays for itself, given the steps before it.
/// </remarks>
internal static class CostHull
{
    /// <summary>Finds the corners in one pass, as the lower half of Andrew's monotone chain algorithm does.</summary>
    /// <param name="costs">By rising MW, from 0 on.</param>
    /// <param name="minSlopeIncrease">By how much the marginal cost must rise at a point to make it a corner.</param>
    public static List<CostPoint> FindCorners(IEnumerable<CostPoint> costs, double minSlopeIncrease)
    {
        var corners = new List<CostPoint>();
        foreach (var point in costs)
        {
            while (corners.Count >= 2 && IsTooFlat(corners[^2], corners[^1], point, minSlopeIncrease))
            {
                corners.RemoveAt(corners.Count - 1);
            }

            corners.Add(point);
        }

        return corners;
    }

    /// <summary>Drops the inner corners that save least, until at most so many steps are left.</summary>
    public static List<CostPoint> ReduceToSteps(List<CostPoint> corners, int maxSteps)
    {
        List<CostPoint> kept = [.. corners];
        while (kept.Count > maxSteps + 1)
        {
            var innerCorners = Enumerable.Range(1, kept.Count - 2);
            kept.RemoveAt(innerCorners.MinBy(i => DepthBelowChord(kept[i - 1], kept[i], kept[i + 1])));
        }

        return kept;
    }

    /// <summary>The cost per added MW between two sizes, over the whole delivery.</summary>
    public static double MarginalCost(CostPoint from, CostPoint to) => (to.Cost - from.Cost) / (to.Mw - from.Mw);

    /// <summary>Whether the marginal cost rises too little at a point for it to be a corner.</summary>
    private static bool IsTooFlat(CostPoint before, CostPoint point, CostPoint after, double minSlopeIncrease)
    {
        // No step asks less than nothing, so a negative marginal cost counts as 0.
        var slopeBefore = Math.Max(0, MarginalCost(before, point));
        return MarginalCost(point, after) < slopeBefore + minSlopeIncrease;
    }

    /// <summary>What a corner saves: how far its cost lies below the straight line between its neighbours.</summary>
    private static double DepthBelowChord(CostPoint before, CostPoint corner, CostPoint after)
    {
        var costOnChord = before.Cost + (MarginalCost(before, after) * (corner.Mw - before.Mw));
        return costOnChord - corner.Cost;
    }
}
