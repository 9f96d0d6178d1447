using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Forecasting;
using NodaTime;

namespace HydroDaemon.Planning.Scenarios.Blocks;

/// <summary>Cuts a stage into pieces wherever something changes, and each piece into blocks.</summary>
/// <remarks>
/// <see cref="DayBlocks"/> cuts the near term. After it, <see cref="MergedBlocks"/> keeps the hours in their order where
/// the <see cref="TimeResolution"/> asks for that, and <see cref="RankedBlocks"/> ranks them by price elsewhere.
/// </remarks>
internal sealed class BlockCutter
{
    private readonly IReadOnlyList<SeriesModel> models;
    private readonly DateTimeZone zone;
    private readonly List<CalendarParameter> calendars;
    private readonly int? rankingSeries;
    private readonly DayBlocks dayBlocks;
    private readonly MergedBlocks mergedBlocks;
    private readonly RankedBlocks rankedBlocks;

    public BlockCutter(Case planningCase, CaseModels caseModels)
    {
        models = caseModels.Models;
        zone = planningCase.Live.TimeZone;
        calendars = [.. planningCase.Portfolio.Parameters.OfType<CalendarParameter>()];
        rankingSeries = caseModels.Shapes.RankingSeries;
        dayBlocks = new DayBlocks(models, caseModels.Shapes, zone);
        mergedBlocks = new MergedBlocks(models, caseModels.Shapes, zone);
        rankedBlocks = new RankedBlocks(models, caseModels.Shapes, zone);
    }

    /// <summary>The consecutive times within a stage in which nothing changes and the same prices are known.</summary>
    public IEnumerable<Interval> SplitWhereAnythingChanges(Interval stage, Timetable timetable)
    {
        var calendarChanges = Timetable.FindCalendarChanges(calendars, stage, zone);
        var endsOfKnownPrices = models.Where(model => model.Definition.IsPrice).Select(model => model.MeasuredUntil);
        return Timetable.SplitAt(stage, timetable.GetChangeTimes().Concat(calendarChanges).Concat(endsOfKnownPrices));
    }

    /// <summary>Cuts one of those times into blocks.</summary>
    /// <param name="nodes">The nodes of the stage.</param>
    /// <param name="multipliers">By series and node.</param>
    public Piece Cut(
        Interval time,
        Timetable timetable,
        TimeResolution resolution,
        PathGrouping nodes,
        double[][] multipliers
    )
    {
        var pattern = timetable.CreateBlockAt(time.Start, zone);
        var isInNearTerm = timetable.IsInNearTerm(time);
        if (rankingSeries is null)
        {
            var needsHours = isInNearTerm && resolution.HasShortDeliveries;
            return CutEvenTime(needsHours ? new HourList(time, zone).Times : [time], pattern);
        }

        if (isInNearTerm)
        {
            var surprises = new NodeSurprises(nodes, multipliers[rankingSeries.Value]);
            return dayBlocks.Cut(time, pattern, resolution.NearBlocksPerDay, surprises);
        }

        return resolution.LaterBlocksPerDay is { } blocksPerDay
            ? mergedBlocks.Cut(time, pattern, blocksPerDay, nodes.NodeCount)
            : rankedBlocks.Cut(time, pattern);
    }

    /// <summary>Makes a block of each time, in a case whose series do not vary by the hour.</summary>
    private Piece CutEvenTime(Interval[] times, Block pattern)
    {
        var blocks = Array.ConvertAll(times, time => pattern with { Hours = time.Hours(), Time = time });
        double[][] values = [.. models.Select(model => Array.ConvertAll(times, model.ExpectedOver))];
        return new Piece(blocks, [values]);
    }
}
