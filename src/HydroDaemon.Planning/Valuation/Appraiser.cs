using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Valuation;

/// <summary>Finds the annual returns of cases on the same paths, in the year from one midnight.</summary>
/// <param name="paths">How many fresh ones judge a strategy.</param>
internal sealed class Appraiser(HourCalendar calendar, int paths, SolveOptions options)
{
    // A case's name seeds its paths. A copy under another name is to be worth the same.
    private const string Seed = "value";

    private readonly Dictionary<string, MarketModel> markets = [];

    public HashSet<string> Notes { get; } = [];

    public static HourCalendar YearAfter(Instant time, DateTimeZone zone)
    {
        var first = zone.DateOf(time - Duration.Epsilon).PlusDays(1);
        return new(new Interval(zone.StartOfDay(first), zone.StartOfDay(first.PlusYears(1))), zone);
    }

    /// <param name="history">The real year, in place of fresh paths.</param>
    public Earnings[] ValueByStrategies(
        Case planningCase,
        PlanningInputs inputs,
        Strategy[] strategies,
        IReadOnlyDictionary<string, double[]>? history = null
    )
    {
        var (plant, key) = (new StoragePlant(planningCase.Portfolio), MarketModel.CacheKey(planningCase));
        var market = markets[key] = markets.GetValueOrDefault(key)
            ?? new MarketModel(planningCase.With(name: Seed), inputs, calendar, options.Parallel);
        Notes.UnionWith(market.Notes);
        Notes.UnionWith(
            plant.GridLoss > 0.005
                ? [$"The grid of levels gives away up to {plant.GridLoss:P1} of a limit of the storage."]
                : []
        );
        var takings = new Dispatcher(plant, planningCase.Investment.Support, calendar, market, options.Parallel).Run(
            strategies,
            history is null ? paths : 1,
            path => history ?? market.OutOfSamplePath(path)
        );
        var park = planningCase.Portfolio.Generators.Select(one =>
            (one.Name, Mw: one.MaxMw.MaxValue ?? Capacity((SeriesParameter)one.MaxMw))
        );
        return [.. strategies.Zip(takings, (strategy, all) =>
            {
                KeyValuePair<string, double>[] hours =
                [
                    .. planningCase.Portfolio.Turbines.Select(one =>
                        Hours(one.Name, one.MaxMw.MaxValue, all.Average(path => path.TurbineMwh))
                    ),
                    .. planningCase.Portfolio.Pumps.Select(one =>
                        Hours(one.Name, one.MaxMw.MaxValue, all.Average(path => path.PumpMwh))
                    ),
                    .. park.Select(one => Hours(one.Name, one.Mw, all.Average(path => path.RenewableMwh))),
                ];
                var returns = Array.ConvertAll(all, path => path.Return);
                return new Earnings(
                    AnnualReturn.FromPaths(PublishedNameOf(strategy), returns, hours) with
                    {
                        Breakdown = new(
                            all.Average(path => path.Spot),
                            all.Average(path => path.Reserve),
                            all.Average(path => path.Support),
                            all.Average(path => path.Expenses)
                        ),
                    },
                    returns
                );
            })];

        // The most that the park has given in the last year.
        double Capacity(SeriesParameter mw) =>
            inputs.Series[mw.Series].Measured is var seen
                ? mw.Scale
                    * seen.EndingAfter(seen.End - Duration.FromDays(365)).Samples.ToArray().Max(sample => sample.Value)
                : 0;
    }

    /// <summary>Any plant, by the planner, in a year that ends with the water that it began with.</summary>
    public Earnings ValueByPlan(Case planningCase, PlanningInputs inputs)
    {
        var (portfolio, start) = (planningCase.Portfolio, calendar.Span.Start);
        var year = planningCase.With(
            portfolio with
            {
                Reservoirs =
                [
                    .. portfolio.Reservoirs.Select(lake =>
                        lake with
                        {
                            EndMin = lake.InitialLevel,
                            EndMax = null,
                            EndValue = 0,
                        }
                    ),
                ],
            },
            planningCase.Risk with
            {
                Weight = 0,
            },
            planningCase.Live with
            {
                Discount = 1,
                StageCount = planningCase
                    .Live.Step.PeriodsFrom(start, calendar.Zone)
                    .TakeWhile(one => one.End <= calendar.Span.End)
                    .Count(),
            },
            name: Seed
        );
        var solved = planningCase.Investment is { Support: null, WindFactor: 1 }
            ? Planner.SolveWithPolicy(year, new PlanningInputs(start, inputs.Series), options)
            : throw new InputException(
                $"investment.support and windFactor need {StoragePlant.Refusal(portfolio) ?? "a base case of the same kind"}."
            );
        var (problem, simulation) = (solved.Problem, solved.Simulation);
        var perYear = calendar.Hours.Length / problem.Stages.Sum(stage => stage.Hours);
        Notes.UnionWith(
            simulation
                .FindViolations()
                .Select(one =>
                    $"{one.Limit.Description} is missed in {one.Probability:P0} of the scenarios, at no charge in the return."
                )
        );
        var returns = simulation.IsSampled
            ? [.. simulation.Paths.Select(simulation.ProfitOf)]
            : simulation.DistributionOf(simulation.ProfitOf).Percentiles(1000);
        var machines = portfolio
            .Turbines.Select((one, i) => (one.Name, one.MaxMw, Entry: FlowLayout.TurbineEntry(i)))
            .Concat(portfolio.Pumps.Select((one, i) => (one.Name, one.MaxMw, Entry: problem.FlowLayout.PumpEntry(i))));

        // The solver's own mean has none of the sample's noise.
        var shift = solved.Plan.ExpectedProfit - returns.Average();
        returns = Array.ConvertAll(returns, profit => perYear * (profit + shift));
        return new Earnings(
            AnnualReturn.FromPaths(
                "plan",
                returns,
                machines.Select(one =>
                    Hours(
                        one.Name,
                        problem.Graph.MaxValueOf(one.MaxMw),
                        perYear
                            * simulation
                                .DistributionOf(path =>
                                    Enumerable.Range(0, problem.Stages.Count).Sum(t => path.FlowsIn(t)[one.Entry])
                                )
                                .Mean
                    )
                )
            ),
            returns
        );
    }

    private static KeyValuePair<string, double> Hours(string machine, double? mw, double mwh) =>
        new(machine, mw > 0 ? mwh / mw.Value : 0);

    // These words appear in reports, so they are a released format.
    private static string PublishedNameOf(Strategy strategy) =>
        strategy switch
        {
            Strategy.PerfectForesight => "perfect-foresight",
            Strategy.SimpleRule => "simple-rule",
            Strategy.DayByDay => "day-by-day",
            Strategy.DynamicProgramming => "dynamic-programming",
            _ => throw new ArgumentOutOfRangeException(nameof(strategy)),
        };
}
