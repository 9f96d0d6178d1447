using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Studies.Backtests;

/// <summary>
/// Gives the curve that <see cref="RuleCurve"/> follows: the mean level at each season over the last years, each of
/// which is operated as well as possible in hindsight.
/// </summary>
/// <remarks>Years are numbered from the back-test's first, which is 0. The year before it is −1.</remarks>
/// <param name="marketPrice">The price by which hours are sorted into blocks, or null without a market.</param>
/// <param name="start">The start of the back-test.</param>
internal sealed class HistoricalFilling(
    HistoricalData history,
    Portfolio portfolio,
    Parameter? marketPrice,
    Instant start,
    SolveOptions options
)
{
    // More years even out the weather, and follow a change in the market more slowly.
    private const int MaxYears = 5;

    private const int WeeksPerYear = 52;
    private const int WeeksPerHalfYear = WeeksPerYear / 2;

    // Hours of similar price are operated alike, in blocks of this many. Smaller blocks are more exact, and slower.
    private const int HoursPerBlock = 12;

    // Measurements are this many days late. Years begin that much early, so that each is known when it is first used.
    private const int PublicationLagDays = 2;

    private static readonly Duration Week = Duration.FromDays(7);

    private readonly LocalDate firstDayOfYearZero = history.Zone.DateOf(start).PlusDays(-PublicationLagDays);

    // By year, its levels by week and reservoir. Null for a year that the history does not cover.
    private readonly Dictionary<int, double[][]?> weeklyLevelsByYear = [];

    public bool HasYearBeforeStart => IsCovered(year: -1);

    /// <summary>By reservoir, the mean level at a time's season, or without history the initial level.</summary>
    /// <param name="knownAt">Only years that are known in full by this time count.</param>
    public double[] MeanLevelsAt(Instant time, Instant knownAt)
    {
        var knownUntil = history.Zone.DateOf(knownAt).PlusDays(-PublicationLagDays);
        var currentYear = Period.Between(firstDayOfYearZero, knownUntil, PeriodUnits.Years).Years;
        var lastYears = Enumerable.Range(currentYear - MaxYears, MaxYears);
        var pastFillings = lastYears.Select(GetWeeklyLevels).OfType<double[][]>().ToList();
        if (pastFillings.Count == 0)
        {
            return [.. portfolio.Reservoirs.Select(reservoir => reservoir.InitialLevel)];
        }

        var weeksIntoYear = ((time - SpanOfYear(currentYear).Start) / Week) % WeeksPerYear;
        var meanLevels = new double[portfolio.Reservoirs.Count];
        for (var reservoir = 0; reservoir < meanLevels.Length; reservoir++)
        {
            meanLevels[reservoir] = pastFillings.Average(levels => InterpolateLevel(levels, weeksIntoYear, reservoir));
        }

        return meanLevels;
    }

    private static double InterpolateLevel(double[][] weeklyLevels, double weeksIntoYear, int reservoir)
    {
        var week = (int)weeksIntoYear;
        return double.Lerp(weeklyLevels[week][reservoir], weeklyLevels[week + 1][reservoir], weeksIntoYear - week);
    }

    private Interval SpanOfYear(int year)
    {
        var yearStart = history.Zone.StartOfDay(firstDayOfYearZero.PlusYears(year));
        var yearEnd = history.Zone.StartOfDay(firstDayOfYearZero.PlusYears(year + 1));
        return new Interval(yearStart, yearEnd);
    }

    private bool IsCovered(int year) => history.DescribeMissingData(SpanOfYear(year)) is null;

    private double[][]? GetWeeklyLevels(int year)
    {
        if (!weeklyLevelsByYear.TryGetValue(year, out var levels))
        {
            levels = IsCovered(year) ? OperateInHindsight(SpanOfYear(year).Start) : null;
            weeklyLevelsByYear.Add(year, levels);
        }

        return levels;
    }

    /// <summary>Returns the optimal levels at the start of each week of a year, and at the end of the last.</summary>
    private double[][] OperateInHindsight(Instant yearStart)
    {
        var weeks = new List<Stage>();
        for (var week = 0; week < WeeksPerYear; week++)
        {
            weeks.Add(CreateWeekStage(new Interval(yearStart + (week * Week), yearStart + ((week + 1) * Week))));
        }

        // The year is put after its own second half and before its first, so that neither the initial level nor the end
        // value shapes it.
        List<Stage> stages = [.. weeks[WeeksPerHalfYear..], .. weeks, .. weeks[..WeeksPerHalfYear]];
        var problem = Hindsight.CreateProblem(portfolio, stages, offers: []) with { Chronological = false };
        var policy = SolverChoice.Choose(problem, "auto").Solver.Solve(problem, options)!.Policy;
        var path = Hindsight.FollowOnlyPath(problem, policy, options);

        const int StageBeforeYear = WeeksPerHalfYear - 1;
        return
        [
            .. Enumerable.Range(StageBeforeYear, WeeksPerYear + 1).Select(stage => path.LevelsAfter(stage).ToArray()),
        ];
    }

    /// <summary>Creates a stage whose blocks are the week's hours, sorted by price and averaged in groups.</summary>
    private Stage CreateWeekStage(Interval week)
    {
        var hourlyStage = history.CreateHourlyStage(week, obligations: []);
        var hours = CalendarSteps.SplitIntoHours(week);
        var prices = marketPrice is null ? new double[hours.Length] : history.HourlyValues(marketPrice, hours);
        var hourGroups = Enumerable.Range(0, hours.Length).OrderBy(hour => prices[hour]).Chunk(HoursPerBlock).ToList();

        var node = new Dictionary<string, double[]>();
        foreach (var (series, hourlyValues) in hourlyStage.Nodes[0])
        {
            node.Add(series, [.. hourGroups.Select(group => group.Average(hour => hourlyValues[hour]))]);
        }

        // Every block takes the date and the outages of the week's last hour.
        var blocks = hourGroups.ConvertAll(group => hourlyStage.Blocks[^1] with { Hours = group.Length });
        return new Stage(blocks, discount: 1, [node], hourlyStage.SuccessorSets);
    }
}
