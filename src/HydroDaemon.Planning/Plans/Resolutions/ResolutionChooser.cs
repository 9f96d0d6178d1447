using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Scenarios.Blocks;

namespace HydroDaemon.Planning.Plans.Resolutions;

/// <summary>Chooses from the plant whether hours keep their order, and into how many blocks a day they are merged.</summary>
/// <remarks>
/// The plant decides whether order matters. If it does, the blocks are as fine as a fixed amount of work allows. That
/// amount depends on the number of lakes, nodes and days, and not on the size of any storage. So two plants that differ
/// only in size are planned on the same blocks, and the larger never earns less.
/// </remarks>
internal sealed class ResolutionChooser(Case planningCase, CaseModels models, Timetable timetable)
{
    // The work of the near term, and of the time after it, in blocks times nodes times lakes. The dynamic program takes
    // much less time for each than a linear program does. Without uncertainty there is little to iterate on.
    private const double DynamicWorkBudget = 40_000;
    private const double LinearWorkBudget = 12_000;
    private const double CertainWorkBudget = 120_000;

    // With reserve, each block is solved for about so many sizes of an offer, or choices of the machines that hold it.
    private const double WorkFactorOfReserve = 4;

    // Two blocks keep day and night apart. The near term is acted on, so it also keeps the peaks of morning and evening.
    private const int MinLaterBlocksPerDay = 2;
    private const int MinNearBlocksPerDay = 6;

    private static readonly int[] BlocksPerDayChoices = [TimeResolution.Hourly, 12, 8, 6, 4, 3, MinLaterBlocksPerDay];

    private readonly Portfolio portfolio = planningCase.Portfolio;

    private bool NeedsOrder => new OrderOfHours(portfolio, models, timetable).FindReason() is not null;

    /// <param name="mustUnroll">Whether one program is to hold every history, and so every block many times over.</param>
    public TimeResolution Choose(bool mustUnroll)
    {
        var hasShortDeliveries = portfolio.Reserves.Any(product => product.Period < CalendarStep.Day);
        var resolution = mustUnroll && !models.IsCertain ? ChooseCoarsest() : ChooseFinestAffordable();
        if (!hasShortDeliveries)
        {
            return resolution;
        }

        return resolution with
        {
            NearBlocksPerDay = resolution.NearBlocksPerDay ?? ChooseNearBlocksPerDay(),
            HasShortDeliveries = true,
        };
    }

    /// <summary>The least resolution that still sees the plant's cycles, for a rough valuation.</summary>
    public TimeResolution ChooseCoarsest() =>
        NeedsOrder ? new TimeResolution(MinNearBlocksPerDay, MinLaterBlocksPerDay) : TimeResolution.Ranked;

    private TimeResolution ChooseFinestAffordable()
    {
        var keepsOrder = NeedsOrder || IsOrderCheap();
        return keepsOrder
            ? new TimeResolution(ChooseNearBlocksPerDay(), ChooseLaterBlocksPerDay())
            : TimeResolution.Ranked;
    }

    private int ChooseNearBlocksPerDay()
    {
        var nodeCount = models.IsCertain ? 1 : Math.Max(EstimateNodeCount(), LiveScenarioBuilder.UsualNodesPerDay);
        return Math.Max(MinNearBlocksPerDay, FindFinestAffordable(nodeCount * Timetable.DailyTargetDays));
    }

    private int ChooseLaterBlocksPerDay()
    {
        var laterStages = timetable.Stages.Where(stage => !timetable.IsInNearTerm(stage));
        return FindFinestAffordable(EstimateNodeCount() * laterStages.Sum(stage => stage.Duration.TotalDays));
    }

    /// <summary>
    /// A single scenario is solved so quickly that any lake can have its hours in order. A unit commitment would need a
    /// whole number for each of them.
    /// </summary>
    private bool IsOrderCheap() =>
        models.IsCertain
        && models.Shapes.RankingSeries is not null
        && portfolio.Lakes.Count > 0
        && portfolio.GetCommittedMachines().Count == 0;

    /// <summary>About how many nodes a stage has.</summary>
    private int EstimateNodeCount()
    {
        var settings = planningCase.Live.Scenarios;
        if (models.IsCertain)
        {
            return 1;
        }

        if (settings.Graph != GraphKind.Lattice)
        {
            return settings.NodesPerStage;
        }

        var kinds = models.Models.Select(model => model.Definition.Kind).ToList();
        var priceStates = kinds.Contains(SeriesKind.Price) ? settings.PriceStates : 1;
        var inflowStates = kinds.Contains(SeriesKind.Inflow) ? settings.InflowStates : 1;
        var otherStates = kinds.Exists(kind => kind is not (SeriesKind.Price or SeriesKind.Inflow))
            ? settings.OtherStates
            : 1;
        return priceStates * inflowStates * otherStates;
    }

    /// <summary>The most blocks a day that the budget allows, and at least the fewest that there are.</summary>
    /// <param name="nodeDays">The days of all nodes together.</param>
    private int FindFinestAffordable(double nodeDays)
    {
        var budget = CertainWorkBudget;
        if (!models.IsCertain)
        {
            budget = SolverChoice.Dynamic.Suits(portfolio) ? DynamicWorkBudget : LinearWorkBudget;
            budget /= portfolio.Reserves.Count > 0 ? WorkFactorOfReserve : 1;
        }

        var affordable = budget / (nodeDays * Math.Max(1, portfolio.Lakes.Count));
        return BlocksPerDayChoices.FirstOrDefault(blocksPerDay => blocksPerDay <= affordable, MinLaterBlocksPerDay);
    }
}
