using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Limits;
using NodaTime;

namespace HydroDaemon.Planning.Plans.Figures;

/// <summary>
/// Makes the cuts that a live plan publishes for the midnights of its near term and the ends of its first stages. A short-term scheduler uses them to
/// value the water that it leaves.
/// </summary>
internal sealed class CutFigures(LiveProblem live, Problem problem, Solution solution, PlanFigures figures)
{
    private readonly IReadOnlyList<Reservoir> reservoirs = problem.Portfolio.Reservoirs;

    /// <summary>Creates the cuts in the order of time, with the operator's pins and shifts applied.</summary>
    public List<TimedCut> CreateCuts() => CreateTimedCuts(stage => figures.WaterValuesAfter(stage).Cuts);

    /// <summary>Creates the same cuts with the penalties of later violations still in them.</summary>
    public List<TimedCut> CreateCutsWithPenalties() =>
        CreateTimedCuts(stage => figures.PenalisedWaterValuesAfter(stage).Cuts);

    private List<TimedCut> CreateTimedCuts(Func<int, IReadOnlyList<Cut>> cutsAfter)
    {
        var timedCuts = new List<TimedCut>();
        foreach (var stage in FindStagesWithCuts())
        {
            foreach (var cut in AddPins(stage, cutsAfter(stage)))
            {
                var slopes = problem.Portfolio.Lakes.ToDictionary(
                    lake => reservoirs[lake].Name,
                    lake => cut.Slopes[lake] + live.WaterValueShiftOf(lake)
                );
                timedCuts.Add(new TimedCut(EndOf(stage), cut.Constant, slopes));
            }
        }

        return timedCuts;
    }

    /// <summary>Says for each time that has cuts how far they may lie above the true value.</summary>
    public List<CutGap> CreateCutGaps() =>
        [.. FindStagesWithCuts().Where(stage => figures.WaterValuesAfter(stage).Cuts.Count > 0).Select(CreateCutGap)];

    /// <summary>Adds the term <c>slope · (level − pivotLevel)</c> in one reservoir's level to a cut.</summary>
    private static Cut Tilt(Cut cut, int reservoir, double pivotLevel, double slope)
    {
        double[] slopes = [.. cut.Slopes];
        slopes[reservoir] += slope;
        return new Cut(cut.Constant - (slope * pivotLevel), slopes);
    }

    private IEnumerable<int> FindStagesWithCuts() =>
        Enumerable.Range(0, problem.Stages.Count).Where(problem.PublishesCutsAfter);

    private Instant EndOf(int stage) => problem.Stages[stage].Time!.Value.End;

    /// <summary>
    /// A stage's cuts less the penalty for missing its pinned levels, so that a scheduler keeps to the pins.
    /// </summary>
    /// <remarks>
    /// cut − penalty·|level − pin| is the minimum of cut + penalty·(level − pin) and cut − penalty·(level − pin), so
    /// each pin turns every cut into two.
    /// </remarks>
    private IReadOnlyList<Cut> AddPins(int stage, IReadOnlyList<Cut> cuts)
    {
        foreach (var ((pinStage, reservoir), pinnedLevel) in problem.PinnedLevels)
        {
            if (pinStage != stage)
            {
                continue;
            }

            var violationEntry = problem.FlowLayout.ViolationEntry(LimitKind.Pin, reservoir);
            var penalty = problem.Penalties!.CostOf(stage, violationEntry);
            var pinnedCuts = new List<Cut>();
            foreach (var cut in cuts)
            {
                pinnedCuts.Add(Tilt(cut, reservoir, pinnedLevel, penalty));
                pinnedCuts.Add(Tilt(cut, reservoir, pinnedLevel, -penalty));
            }

            cuts = pinnedCuts;
        }

        return cuts;
    }

    private CutGap CreateCutGap(int stage)
    {
        var waterValues = figures.WaterValuesAfter(stage);
        var meanLevels = figures.Simulation.MeanLevelsAfter(stage);
        var valueAtMeanLevels = waterValues.Cuts.Min(cut => cut.ValueAt(meanLevels));
        var maxOverestimate = waterValues.MaxOverestimate ?? EstimateOverestimateFromBound(stage);
        return new CutGap(EndOf(stage), valueAtMeanLevels, maxOverestimate);
    }

    // Cuts of relaxed programs overrate the future by no more than the bound overrates the whole plan. Unlike the
    // bound, they are not discounted to the start of the plan.
    private double EstimateOverestimateFromBound(int stage)
    {
        if (solution.Bound is not { } bound)
        {
            return 0;
        }

        return Math.Max(0, (bound - solution.Objective) / problem.Stages[stage].Discount);
    }
}
