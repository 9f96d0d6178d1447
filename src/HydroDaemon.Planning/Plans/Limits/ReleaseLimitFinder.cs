using HydroDaemon.Planning.Plans.Figures;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Limits;
using NodaTime;

namespace HydroDaemon.Planning.Plans.Limits;

/// <summary>Finds the levels beyond which a limit, and not the price, decides what a lake releases.</summary>
/// <remarks>
/// Nothing may be released below the level at which the value with the penalties rises far above the cap of the
/// water values, and water must go above the level at which it falls far below their floor. The other lakes are at their mean.
/// A limit that bounds the level at that very time counts too.
/// </remarks>
internal sealed class ReleaseLimitFinder(Problem problem, PlanFigures figures, WaterValueCaps caps)
{
    // A value may pass its cap a little through a solver's approximation, a sample or the head, whereas a penalty is
    // many times the cap. So only an excess of this share of the ceiling counts as one.
    private const double MinExcessShareOfCeiling = 1;

    // The cuts place a level to about this share of the lake. A range that is no wider says nothing.
    private const double ResolutionShareOfLake = 0.005;

    /// <summary>Lists the limits by lake and kind, and then in the order of time.</summary>
    public List<ReleaseLimit> ListLimits()
    {
        var limits = new List<ReleaseLimit>();
        foreach (var cap in caps.Lakes)
        {
            foreach (var sign in new[] { SoftLevelBound.Lower, SoftLevelBound.Upper })
            {
                var standingDepth = figures.StagesWithTargets.Min(stage => FindBound(cap, stage, sign).Depth);
                var found = figures.StagesWithTargets.Select(stage => FindLimit(cap, stage, sign, standingDepth));
                limits.AddRange(found.OfType<ReleaseLimit>());
            }
        }

        return limits;
    }

    /// <param name="standingDepth">What the case bars at all times, which a scheduler knows without a plan.</param>
    private ReleaseLimit? FindLimit(LakeCap cap, int stage, int sign, double standingDepth)
    {
        var capacity = caps.CapacityAfter(stage, cap.Lake);
        var resolution = ResolutionShareOfLake * capacity;
        var bound = FindBound(cap, stage, sign);
        var claimed = FindClaimedRange(cap, stage, sign);
        var range = claimed.Depth > bound.Depth ? claimed : bound;

        var meanLevel = figures.Simulation.MeanLevelsAfter(stage)[cap.Lake];
        var isPlanWithin = DepthOf(meanLevel, capacity, sign) < range.Depth - resolution;
        if (range.Depth <= standingDepth + resolution && !isPlanWithin)
        {
            return null;
        }

        return new ReleaseLimit(
            EndOf(stage),
            problem.Portfolio.Reservoirs[cap.Lake].Name,
            sign == SoftLevelBound.Lower ? ReleaseLimitKind.NoRelease : ReleaseLimitKind.MustRelease,
            Level: DepthOf(range.Depth, capacity, sign),
            range.Limit,
            MustReach: true
        );
    }

    /// <summary>Turns a level into its distance from the empty or the full lake, and back.</summary>
    private static double DepthOf(double level, double capacity, int sign) =>
        sign == SoftLevelBound.Lower ? level : capacity - level;

    private Instant EndOf(int stage) => problem.Stages[stage].Time!.Value.End;

    /// <summary>The range that the lake's own bounds bar at the end of a stage. A pin is in the cuts instead.</summary>
    private BarredRange FindBound(LakeCap cap, int stage, int sign)
    {
        var widest = BarredRange.None;
        foreach (var bound in WaterClaims.BoundsAfter(problem, stage, cap.Lake))
        {
            var limit = problem.FlowLayout.SoftLimitAt(bound.Entry);
            var depth = DepthOf(bound.Level, caps.CapacityAfter(stage, cap.Lake), sign);
            if (bound.Sign == sign && bound.Kind != LimitKind.Pin && !limit.IsPriced && depth > widest.Depth)
            {
                widest = new BarredRange(depth, limit.Description);
            }
        }

        return widest;
    }

    /// <summary>The range in which the penalties of later limits set the value of the water.</summary>
    private BarredRange FindClaimedRange(LakeCap cap, int stage, int sign)
    {
        var claims = cap.ListSteeringClaims(stage, sign).FindAll(cap.IsDemanding);
        var cuts = figures.PenalisedWaterValuesAfter(stage).FinestCuts;
        if (claims.Count == 0 || cuts.Count == 0)
        {
            return BarredRange.None;
        }

        var envelope = caps.CreateEnvelope(stage, cuts);
        var meanLevels = figures.Simulation.MeanLevelsAfter(stage);
        var isPenalised = CreatePenaltyTest(cap, stage, sign);
        var isOnLowSide = sign == SoftLevelBound.Lower;
        var level = envelope.FindEndOfRange(meanLevels, cap.Lake, slopes => isPenalised(slopes) == isOnLowSide);
        var depth = DepthOf(level, caps.CapacityAfter(stage, cap.Lake), sign);
        return new BarredRange(depth, string.Join(" and ", claims.Select(claim => claim.Limit.Description)));
    }

    /// <summary>Creates the test of whether the slopes of a cut hold a penalty that is the lake's own.</summary>
    /// <remarks>
    /// A penalty that the water carries just as much in another lake is no reason to keep it from flowing there. That
    /// does not hold for a basin that cycles daily and has no pump, since it cannot keep the water.
    /// </remarks>
    private Func<double[], bool> CreatePenaltyTest(LakeCap cap, int stage, int sign)
    {
        var price = caps.Prices.ExpectedBestFrom(stage);
        var minExcess = MinExcessShareOfCeiling * Math.Max(1, cap.ComputeCeiling(stage, price));
        var ownEdge = FindEdge(cap);
        var edgeByOtherLake = caps.Lakes.Where(CanTakeWater).ToDictionary(other => other.Lake, FindEdgeOfOther);
        return slopes => Excess(slopes[cap.Lake], ownEdge) > SharedExcess(slopes) + minExcess;

        bool CanTakeWater(LakeCap other) =>
            other != cap
            && cap.Reach.ContainsKey(other.Lake)
            && (IsInLoop(other) || !problem.Portfolio.CyclesDaily(other.Lake));

        bool IsInLoop(LakeCap other) => other.Reach.ContainsKey(cap.Lake);

        double FindEdge(LakeCap lake) =>
            sign == SoftLevelBound.Lower
                ? lake.ComputeCeiling(stage, price)
                : lake.ComputeFloor(stage, caps.Prices.LowestFrom(stage));

        // Water that stays in a loop keeps all the value that it has in the other lake.
        double FindEdgeOfOther(LakeCap other) => IsInLoop(other) ? 0 : FindEdge(other);

        double Excess(double slope, double edge) => Math.Max(0, sign * (edge - slope));

        double SharedExcess(double[] slopes) =>
            edgeByOtherLake
                .Select(other => cap.Reach[other.Key] * Excess(slopes[other.Key], other.Value))
                .Append(0)
                .Max();
    }

    /// <summary>Holds how far a range reaches into a lake from its bottom or its top, and the limits behind it.</summary>
    private sealed record BarredRange(double Depth, string Limit)
    {
        public static readonly BarredRange None = new(Depth: 0, Limit: "");
    }
}
