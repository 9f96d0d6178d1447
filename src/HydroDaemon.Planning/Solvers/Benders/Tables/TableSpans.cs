using NodaTime;

namespace HydroDaemon.Planning.Solvers.Benders.Tables;

/// <summary>Says which water-value tables are refined, and how far ahead each lake's section starts.</summary>
/// <param name="TableCount">The number of stages, from the first, whose tables are refined.</param>
/// <param name="EndStages">By a lake's place in the state, the first stage that its section takes from the policy.</param>
internal sealed record TableSpans(int TableCount, IReadOnlyList<int> EndStages)
{
    private const int TableWeeks = 13;

    // A small lake's level is forgotten within this many stages.
    private const int ShortTermLookAheadStages = 3;

    // The work grows with the square of the number of lakes. It is counted in columns of the programs that are solved for
    // one level of each lake, and this much takes a minute or two.
    private const double MaxColumns = 5_000_000;

    // A section looks so far beyond the last table, or the first of these that the work allows. Once a full year has
    // passed, the seasons have all but wiped out the level from which a lake started.
    private static readonly int[] SeasonalLookAheadWeeks = [39, 13, 4];

    /// <summary>Chooses the longest spans that the work allows, or returns null if the valley is too large for any.</summary>
    public static TableSpans? Choose(FutureValueFunctions futureValues)
    {
        var candidates = SeasonalLookAheadWeeks.Select(weeks => Create(futureValues, weeks));
        return candidates.FirstOrDefault(spans => spans.CountColumns(futureValues) <= MaxColumns);
    }

    /// <summary>The first stage that starts so many weeks or more after a given one, or else the number of stages.</summary>
    public static int FindEndOfSpan(Problem problem, int firstStage, int weeks)
    {
        var stage = firstStage;
        double hoursLeft = weeks * NodaConstants.HoursPerWeek;
        while (stage < problem.Stages.Count && hoursLeft > 0)
        {
            hoursLeft -= problem.Stages[stage].Hours;
            stage++;
        }

        return stage;
    }

    private static TableSpans Create(FutureValueFunctions futureValues, int seasonalLookAheadWeeks)
    {
        var problem = futureValues.Problem;
        var endOfTableWeeks = FindEndOfSpan(problem, firstStage: 0, TableWeeks);
        var lastTableStage = problem.CalendarStages.Last(stage => stage.First < endOfTableWeeks).Last;

        // The table at the horizon is exact already.
        var tableCount = Math.Min(lastTableStage + 1, problem.Stages.Count - 1);
        var seasonalEnd = FindEndOfSpan(problem, tableCount, seasonalLookAheadWeeks);
        var shortTermEnd = Math.Min(tableCount + ShortTermLookAheadStages, problem.Stages.Count);
        var endStages = problem.Portfolio.Lakes.Select(lake =>
            futureValues.SeasonalLakes.Contains(lake) ? seasonalEnd : shortTermEnd
        );
        return new TableSpans(tableCount, [.. endStages]);
    }

    private double CountColumns(FutureValueFunctions futureValues)
    {
        var problem = futureValues.Problem;
        var columns = 0.0;
        for (var stage = 1; stage < problem.Stages.Count; stage++)
        {
            var mergedStages = Enumerable.Range(stage, futureValues.LastMergedStage(stage) + 1 - stage);
            double columnsPerProgram = mergedStages.Sum(problem.ColumnsPerNode);
            var sectionCount = EndStages.Count(endStage => stage < endStage);
            columns += sectionCount * problem.Stages[stage].Nodes.Count * columnsPerProgram;
        }

        return columns;
    }
}
