using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Dynamic.Curves;

namespace HydroDaemon.Planning.Plans.Heads.Tables;

/// <summary>Gives the cells of the water-value tables the head of their own level, in place of the planned one.</summary>
/// <remarks>
/// Each lake with a head is planned twice on its own by a <see cref="LakeRecursion"/>: with the true head, and with
/// the plan's linear one. What that simple model leaves out is missing from both, so their difference is the
/// error of the linearisation. It is added to the plan's water values. It is least near the planned level, but not 0,
/// because the scenarios spread around that. A basin that cycles daily is left as it is, since the recursion does not
/// follow the hours of a day.
/// </remarks>
internal sealed class HeadTableCorrection
{
    private readonly List<LakeWaterValues> lakes = [];

    /// <param name="problem">A live problem that has a reference for its heads.</param>
    public HeadTableCorrection(Problem problem, IReadOnlyList<Trajectory> paths, ParallelOptions parallel)
    {
        var portfolio = problem.Portfolio;
        var sellers = portfolio.Turbines.Where(turbine => portfolio.Zones[turbine.Zone].Price is not null);
        foreach (
            var lake in sellers.Where(turbine => turbine.Head is not null).Select(turbine => turbine.From).Distinct()
        )
        {
            var model = new LakeModel(problem, lake, paths);
            if (model.Capacity > 0 && !portfolio.CyclesDaily(lake))
            {
                var recursion = new LakeRecursion(model, parallel);
                lakes.Add(
                    new LakeWaterValues(lake, recursion.ComputeWithTrueHead(), recursion.ComputeWithLinearHead())
                );
            }
        }
    }

    /// <summary>Corrects the tables and the cuts at the end of a stage. Those at the horizon are exact already.</summary>
    /// <param name="levels">By reservoir, the levels of its table.</param>
    public StageWaterValues Apply(int stage, StageWaterValues linear, double[] meanLevels, double[][] levels)
    {
        if (lakes.Count == 0 || stage >= lakes[0].WithTrueHead.Length)
        {
            return linear;
        }

        double[] atMean = [.. linear.AtMean];
        double[][] byLevel = [.. linear.ByLevel];
        foreach (var lake in lakes)
        {
            var r = lake.Reservoir;
            atMean[r] = lake.Correct(stage, meanLevels[r], linear.AtMean[r]);
            byLevel[r] = [.. levels[r].Zip(linear.ByLevel[r], (level, value) => lake.Correct(stage, level, value))];
        }

        var corrected = linear with { AtMean = atMean, ByLevel = byLevel };
        var tilts = lakes.ConvertAll(lake => new CutTilt(
            lake.Reservoir,
            meanLevels[lake.Reservoir],
            levels[lake.Reservoir],
            linear,
            corrected
        ));
        var cuts = TiltCuts(linear.Cuts, tilts, StageWaterValues.EvaluationPoints(meanLevels, levels));
        return corrected with { Cuts = cuts, FinestCuts = cuts };
    }

    /// <summary>
    /// Tilts each cut as the table changes at the point where it touches, and then lifts it until it lies below the
    /// corrected value at no point. The cut at the mean levels needs no lifting, so it stays the lowest there.
    /// </summary>
    /// <param name="points">The mean levels, and then the cells of the tables.</param>
    private static List<Cut> TiltCuts(IReadOnlyList<Cut> cuts, List<CutTilt> tilts, List<double[]> points)
    {
        if (cuts.Count == 0)
        {
            return [];
        }

        var linearValues = points.ConvertAll(point => cuts.Min(cut => cut.ValueAt(point)));
        var linearAtMean = cuts.MinBy(cut => cut.ValueAt(points[0]))!;
        var tiltedAtMean = TiltAt(linearAtMean, tilts, points[0]);
        var values = new double[points.Count];
        foreach (var (i, point) in points.Index())
        {
            var value = linearValues[i] + tilts.Sum(tilt => tilt.GainAt(point));
            values[i] = Math.Min(value, tiltedAtMean.ValueAt(point));
        }

        var indexes = Enumerable.Range(0, points.Count);
        List<Cut> tiltedCuts = [tiltedAtMean];
        foreach (var cut in cuts.Where(cut => cut != linearAtMean))
        {
            var touching = indexes.MinBy(i => cut.ValueAt(points[i]) - linearValues[i]);
            var tilted = TiltAt(cut, tilts, points[touching]);
            var shortfall = indexes.Max(i => values[i] - tilted.ValueAt(points[i]));
            tiltedCuts.Add(tilted with { Constant = tilted.Constant + Math.Max(0, shortfall) });
        }

        return tiltedCuts;
    }

    private static Cut TiltAt(Cut cut, List<CutTilt> tilts, double[] levels) =>
        tilts.Aggregate(cut, (tilted, tilt) => tilt.Apply(tilted, levels));

    /// <summary>Holds by stage the water values of one lake that is planned on its own.</summary>
    private sealed record LakeWaterValues(
        int Reservoir,
        PiecewiseLinear[] WithTrueHead,
        PiecewiseLinear[] WithLinearHead
    )
    {
        public double Correct(int stage, double level, double waterValue)
        {
            var error = WithLinearHead[stage].ValueAt(level) - WithTrueHead[stage].ValueAt(level);

            // The true head never makes water a burden.
            return Math.Max(waterValue - error, Math.Min(0, waterValue));
        }
    }
}
