using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Scenarios.Blocks;
using NodaTime;

namespace HydroDaemon.Planning.Plans;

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
        FindReasonForOrder() is null
            ? TimeResolution.Ranked
            : new TimeResolution(MinNearBlocksPerDay, MinLaterBlocksPerDay);

    /// <summary>Writes the note that tells the plan's reader of the resolution. A case without any hours needs none.</summary>
    public IEnumerable<string> Explain(TimeResolution resolution)
    {
        if (planningCase.Live.Chronological || models.Shapes.RankingSeries is null)
        {
            yield break;
        }

        var reason = FindReasonForOrder();
        reason ??= resolution.LaterBlocksPerDay is null
            ? "no lake can fill or empty within a stage"
            : "nothing is uncertain";

        var nearTerm =
            $"The first {Timetable.DailyTargetDays} days are planned one by one, in {Describe(resolution.NearBlocksPerDay)}";
        var hasLaterStages = !timetable.IsInNearTerm(timetable.Stages[^1]);
        var later = hasLaterStages ? $", and later stages in {Describe(resolution.LaterBlocksPerDay)}" : "";
        yield return $"{nearTerm}{later}: {reason}.";

        var daysShareNodes =
            timetable.Stages.Count(timetable.IsInNearTerm) > timetable.NodeSpans.Count(timetable.IsInNearTerm);
        if (daysShareNodes && !models.IsCertain)
        {
            yield return "The scenarios part only where a stage starts, so each of those days knows the rest of its stage.";
        }
    }

    private static string Describe(int? blocksPerDay) =>
        blocksPerDay switch
        {
            null => "bands of hours ranked by price",
            TimeResolution.Hourly => "single hours",
            _ => $"{blocksPerDay} blocks of neighbouring hours a day",
        };

    private static double MaxUnitsPerHour(Parameter capacityMw, double unitsPerMwh) =>
        (capacityMw.MaxValue ?? 0) * unitsPerMwh;

    private TimeResolution ChooseFinestAffordable()
    {
        var keepsOrder = FindReasonForOrder() is not null || IsOrderCheap();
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

    /// <summary>Says which storage needs the hours in their order, or returns null if none does.</summary>
    private string? FindReasonForOrder()
    {
        // A lake that lasts for days still runs into its limits in the middle of a short stage.
        var longestStageHours = Math.Max(
            NodaConstants.HoursPerWeek,
            timetable.CalendarStages.Max(stage => stage.Hours())
        );
        foreach (var lake in portfolio.Lakes)
        {
            var hours = ComputeHoursToFillOrEmpty(lake);
            if (hours < longestStageHours)
            {
                return $"'{portfolio.Reservoirs[lake].Name}' can fill or empty in {hours:N0} hours";
            }
        }

        // However large it is, an empty lake could otherwise sell on Monday what it pumps on Sunday.
        var lakes = portfolio.Lakes;
        var pump = portfolio.Pumps.FirstOrDefault(pump => lakes.Contains(pump.To.Reservoir));
        return pump is null
            ? null
            : $"water must be pumped into '{portfolio.Reservoirs[pump.To.Reservoir].Name}' before it is sold";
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

    /// <summary>The hours in which a lake's machines, or all that can flow in, move what it holds between its limits.</summary>
    private double ComputeHoursToFillOrEmpty(int lake)
    {
        var reservoir = portfolio.Reservoirs[lake];
        var usable = FindGreatestValue(reservoir.MaxLevel) - FindLeastValue(reservoir.MinLevel);

        var takenPerHour = 0.0;
        var broughtPerHour = FindGreatestValue(reservoir.Inflow) * reservoir.Unit.ContentPerFlowHour;
        foreach (var turbine in portfolio.Turbines)
        {
            takenPerHour += turbine.From == lake ? MaxUnitsPerHour(turbine.MaxMw, turbine.UnitsPerMwh) : 0;
            var arrivals = turbine.To.Where(arrival => arrival.Reservoir == lake);
            broughtPerHour += arrivals.Sum(arrival => MaxUnitsPerHour(turbine.MaxMw, arrival.UnitsPerMwh));
        }

        foreach (var pump in portfolio.Pumps)
        {
            takenPerHour +=
                pump.From is { } source && source.Reservoir == lake
                    ? MaxUnitsPerHour(pump.MaxMw, source.UnitsPerMwh)
                    : 0;
            broughtPerHour += pump.To.Reservoir == lake ? MaxUnitsPerHour(pump.MaxMw, pump.To.UnitsPerMwh) : 0;
        }

        return usable / Math.Max(takenPerHour, broughtPerHour);
    }

    /// <summary>The greatest value of a parameter. For a series, that is its greatest expected mean over a stage.</summary>
    private double FindGreatestValue(Parameter parameter)
    {
        if (parameter is not SeriesParameter source)
        {
            return parameter.MaxValue!.Value;
        }

        var model = models.Models.First(model => model.Definition.Name == source.Series);
        return source.Scale * timetable.CalendarStages.Max(model.ExpectedOver);
    }

    /// <summary>A minimum that holds only in some seasons leaves the whole lake usable in the others.</summary>
    private static double FindLeastValue(Parameter minLevel) =>
        minLevel is ConstantParameter constant ? constant.Number : 0;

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
