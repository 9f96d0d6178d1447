using HydroDaemon.Planning.Cases.Assets;

namespace HydroDaemon.Planning.Cases.Reading.Assets;

/// <summary>Reads a turbine's efficiency curve, and turns it into segments that a linear program can use.</summary>
internal static class EfficiencyCurveReader
{
    /// <summary>Reads the points <c>{mw, efficiency}</c> of a curve.</summary>
    public static List<OperatingPoint> ReadPoints(List<CaseField> items)
    {
        var sections = items.ConvertAll(item => item.AsSection("mw", "efficiency"));
        var points = sections.ConvertAll(ReadPoint);
        for (var i = 1; i < points.Count; i++)
        {
            if (points[i].Mw <= points[i - 1].Mw)
            {
                throw items[i]
                    .CreateError($"the points must rise in mw, but {points[i].Mw} comes after {points[i - 1].Mw}.");
            }
        }

        return points;
    }

    /// <summary>Finds the least water for each output, as segments in which each further MW takes the same.</summary>
    /// <remarks>
    /// A block stands for many hours, so a turbine can mix two points of its curve in it, or one point with standing
    /// still. The least water is therefore the lower convex hull of the points and the origin. It is found by gift
    /// wrapping: from each corner, the next is the point ahead with the smallest slope Δwater / ΔMW, and the furthest
    /// of several such points. The first corner is the turbine's best point.
    /// </remarks>
    public static List<EfficiencySegment> FindLowerConvexHull(List<OperatingPoint> points)
    {
        var segments = new List<EfficiencySegment>();
        var corner = OperatingPoint.Standstill;
        var pointsAhead = points;
        while (pointsAhead.Count > 0)
        {
            var next = pointsAhead.OrderBy(corner.SlopeTo).ThenByDescending(point => point.Mw).First();
            segments.Add(new EfficiencySegment(next.Mw, corner.SlopeTo(next)));
            corner = next;
            pointsAhead = pointsAhead.FindAll(point => point.Mw > next.Mw);
        }

        return segments;
    }

    private static OperatingPoint ReadPoint(CaseSection section)
    {
        var mw = section.GetRequired("mw").AsPositive();
        var efficiency = section.GetRequired("efficiency").AsPositiveShare();
        return new OperatingPoint(mw, Water: mw / efficiency);
    }
}
