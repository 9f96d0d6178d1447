using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Studies;

/// <summary>
/// Follows the mean filling of past years: what would lie above the curve in a week goes in the best hours,
/// judged by the prices and the inflow of the last week. A past year's filling is that of its best operation in hindsight.
/// </summary>
internal sealed class RuleCurve(HistoricalData past, Portfolio portfolio, Instant start, SolveOptions options)
    : IStrategy
{
    private const int MostYears = 5;
    private const int Weeks = 52;
    private const int HoursPerCut = 6;

    private static readonly Duration Week = Duration.FromDays(7);

    // Two days early, so that all of a year is known by the day on which it is first used.
    private readonly LocalDate anniversary = past.Zone.DateOf(start).PlusDays(-2);
    private readonly Dictionary<int, double[][]?> fillings = [];
    private readonly double[] mwhPerUnit = portfolio.ComputeEnergyEquivalents();
    private readonly Parameter? market = portfolio.Zones.FirstOrDefault(zone => zone.Price is not null)?.Price;

    /// <summary>Whether a whole year is known at the start. Until one is, the curve is the initial level.</summary>
    public bool HasHistory => past.DescribeMissingData(Year(-1)) is null;

    public SchedulerInstructions InstructionsFor(Interval day, double[] levels)
    {
        var year = Period.Between(anniversary, past.Zone.DateOf(day.Start).PlusDays(-2), PeriodUnits.Years).Years;
        var week = (day.End + Week - Year(year).Start) / Week % Weeks;
        var curves = Enumerable.Range(year - MostYears, MostYears).Select(Filling).OfType<double[][]>().ToList();
        var prices = market is null
            ? null
            : past.HourlyValues(market, CalendarSteps.SplitIntoHours(new Interval(day.End - Week, day.End)));
        return new SchedulerInstructions(
            [
                .. portfolio.Lakes.Select(lake =>
                    Cuts(
                        lake,
                        day,
                        prices,
                        curves.Count == 0
                            ? portfolio.Reservoirs[lake].InitialLevel
                            : curves.Average(curve =>
                                double.Lerp(curve[(int)week][lake], curve[(int)week + 1][lake], week % 1)
                            )
                    )
                ),
            ],
            []
        );
    }

    private List<Cut> Cuts(int lake, Interval day, double[]? prices, double target)
    {
        var (reservoir, count) = (portfolio.Reservoirs[lake], portfolio.Reservoirs.Count);
        if (prices is not null && portfolio.CyclesDaily(lake))
        {
            return [Cut.ThroughPoint(lake, count, 0, 0, Math.Max(0, prices.Average()) * mwhPerUnit[lake])];
        }

        var (hours, yesterday) = (CalendarSteps.SplitIntoHours(day), day.Start - Duration.FromDays(1));
        var inflow =
            past.HourlyValues(reservoir.Inflow, CalendarSteps.SplitIntoHours(new Interval(yesterday - Week, yesterday)))
                .Sum() * reservoir.Unit.ContentPerFlowHour;
        var perHour = portfolio
            .Turbines.Where(turbine => turbine.From == lake)
            .Sum(turbine => past.HourlyValues(turbine.MaxMw, hours).Max() * turbine.UnitsPerMwh);

        // Without a market, the week's hours run from twice the water's end value down to nothing.
        double[] slopes = prices is null
            ?
            [
                .. Enumerable
                    .Range(0, 168 / HoursPerCut)
                    .Select(band => 2 * (reservoir.EndValue ?? 0) * (1 - (band * HoursPerCut / 168.0))),
            ]
            :
            [
                .. prices
                    .OrderDescending()
                    .Chunk(HoursPerCut)
                    .Select(band => Math.Max(0, band.Average()) * mwhPerUnit[lake]),
            ];
        var (cuts, level, worth) = (new List<Cut>(), target - inflow, 0.0);
        foreach (var slope in slopes.Append(0))
        {
            cuts.Add(Cut.ThroughPoint(lake, count, level, worth, slope));
            (level, worth) = (level + (HoursPerCut * perHour), worth + (HoursPerCut * perHour * slope));
        }

        return cuts;
    }

    private Interval Year(int number) =>
        new(
            past.Zone.StartOfDay(anniversary.PlusYears(number)),
            past.Zone.StartOfDay(anniversary.PlusYears(number + 1))
        );

    // By week. The year comes after its own second half and before its first, so that neither the initial level nor the end value shapes it.
    private double[][]? Filling(int number)
    {
        if (
            !fillings.TryGetValue(number, out var filling)
            && Year(number) is var year
            && past.DescribeMissingData(year) is null
        )
        {
            var weeks = Enumerable
                .Range(0, Weeks)
                .Select(week => Banded(new Interval(year.Start + (week * Week), year.Start + ((week + 1) * Week))))
                .ToList();
            var problem = Hindsight.CreateProblem(
                portfolio,
                [.. weeks[(Weeks / 2)..], .. weeks, .. weeks[..(Weeks / 2)]],
                []
            ) with
            {
                Chronological = false,
            };
            var path = new Trajectory(problem, new int[problem.Stages.Count], 1);
            SolverChoice
                .Choose(problem, "auto")
                .Solver.Solve(problem, options)!
                .Policy.Simulate([path], options.Parallel);
            filling =
            [
                .. Enumerable.Range((Weeks / 2) - 1, Weeks + 1).Select(week => path.LevelsAfter(week).ToArray()),
            ];
        }

        return fillings[number] = filling;
    }

    private Stage Banded(Interval week)
    {
        var (stage, hours) = (past.CreateHourlyStage(week, []), CalendarSteps.SplitIntoHours(week));
        var prices = market is null ? new double[hours.Length] : past.HourlyValues(market, hours);
        var bands = Enumerable.Range(0, hours.Length).OrderBy(hour => prices[hour]).Chunk(2 * HoursPerCut).ToList();
        return new Stage(
            bands.ConvertAll(band => stage.Blocks[^1] with { Hours = band.Length }),
            1,
            [
                stage
                    .Nodes[0]
                    .ToDictionary(
                        series => series.Key,
                        double[] (series) => [.. bands.Select(band => band.Average(hour => series.Value[hour]))]
                    ),
            ],
            stage.SuccessorSets
        );
    }
}
