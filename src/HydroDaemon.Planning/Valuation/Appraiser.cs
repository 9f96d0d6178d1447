using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Valuation.Dispatch;
using NodaTime;

namespace HydroDaemon.Planning.Valuation;

/// <summary>Finds the annual returns of cases. All meet the same paths, so that they can be compared.</summary>
/// <param name="calendar">The year to value.</param>
/// <param name="paths">The number of out-of-sample paths on which a strategy is judged.</param>
internal sealed class Appraiser(HourCalendar calendar, int paths, SolveOptions options)
{
    // A case's name seeds its paths. Every case is valued under this name, so that a renamed copy is worth the same.
    private const string SeedName = "value";

    // A grid of levels that loses more than this share of a limit gets a note.
    private const double NoteworthyGridLoss = 0.005;

    // The capacity of a renewable plant that follows a series is taken to be its highest output in this time.
    private static readonly Duration CapacityWindow = Duration.FromDays(365);

    private readonly Dictionary<string, MarketModel> marketsByKey = [];

    /// <summary>What the reader of the results should know, from all valuations so far.</summary>
    public HashSet<string> Notes { get; } = [];

    /// <summary>Returns the year that begins with the first local midnight at or after an instant.</summary>
    public static HourCalendar YearAfter(Instant time, DateTimeZone zone)
    {
        var firstDay = zone.DateOf(time - Duration.Epsilon).PlusDays(1);
        var year = new Interval(zone.StartOfDay(firstDay), zone.StartOfDay(firstDay.PlusYears(1)));
        return new HourCalendar(year, zone);
    }

    /// <summary>Values a plant that meets the <see cref="StrategyRequirements"/>, by each of some strategies.</summary>
    /// <param name="history">The hourly series of the real year, to be run in place of simulated paths.</param>
    public Earnings[] ValueByStrategies(
        Case planningCase,
        PlanningInputs inputs,
        Strategy[] strategies,
        IReadOnlyDictionary<string, double[]>? history = null
    )
    {
        var plant = new StoragePlant(planningCase.Portfolio);
        var market = GetOrCreateMarket(planningCase, inputs);
        Notes.UnionWith(market.Notes);
        if (plant.GridLoss > NoteworthyGridLoss)
        {
            Notes.Add($"The grid of levels gives away up to {plant.GridLoss:P1} of a limit of the storage.");
        }

        var dispatcher = new Dispatcher(plant, planningCase.Investment.Support, calendar, market, options.Parallel);
        var cashFlowsByStrategy = history is null
            ? dispatcher.Run(strategies, paths, market.OutOfSamplePath)
            : dispatcher.Run(strategies, count: 1, _ => history);

        var earnings = new List<Earnings>();
        foreach (var (strategy, cashFlows) in strategies.Zip(cashFlowsByStrategy))
        {
            var machines = ListMachineEnergies(planningCase.Portfolio, inputs, cashFlows);
            earnings.Add(Summarise(strategy, cashFlows, machines));
        }

        return [.. earnings];
    }

    /// <summary>Values any plant, by a <see cref="PlanValuation"/>.</summary>
    public Earnings ValueByPlan(Case planningCase, PlanningInputs inputs)
    {
        if (planningCase.Investment is not { Support: null, WindFactor: 1 })
        {
            // A plant that meets the requirements comes here only if the case that it is compared with does not.
            var requirement = StrategyRequirements.FindUnmet(planningCase.Portfolio) ?? "a base case of the same kind";
            throw new InputException($"investment.support and windFactor need {requirement}.");
        }

        var valuation = new PlanValuation(planningCase.With(name: SeedName), inputs, calendar, options);
        Notes.UnionWith(valuation.DescribeViolations());
        return valuation.ComputeEarnings();
    }

    private MarketModel GetOrCreateMarket(Case planningCase, PlanningInputs inputs)
    {
        var key = MarketModel.CacheKey(planningCase);
        if (!marketsByKey.TryGetValue(key, out var market))
        {
            market = new MarketModel(planningCase.With(name: SeedName), inputs, calendar, options.Parallel);
            marketsByKey.Add(key, market);
        }

        return market;
    }

    private static Earnings Summarise(Strategy strategy, CashFlows[] byPath, List<MachineEnergy> machines)
    {
        var returns = Array.ConvertAll(byPath, path => path.Return);
        var breakdown = new Breakdown(
            byPath.Average(path => path.Spot),
            byPath.Average(path => path.Reserve),
            byPath.Average(path => path.Support),
            byPath.Average(path => path.Expenses)
        );
        var figures = AnnualReturn.FromPaths(PublishedNameOf(strategy), returns, machines);
        return new Earnings(figures with { Breakdown = breakdown }, returns);
    }

    /// <summary>Lists the turbine, the pump and the renewable plant, as far as the portfolio has them.</summary>
    private static List<MachineEnergy> ListMachineEnergies(
        Portfolio portfolio,
        PlanningInputs inputs,
        CashFlows[] byPath
    )
    {
        var machines = new List<MachineEnergy>();
        if (portfolio.Turbines is [var turbine])
        {
            var mwh = byPath.Average(path => path.TurbineMwh);
            machines.Add(new MachineEnergy(turbine.Name, turbine.MaxMw.MaxValue, mwh));
        }

        if (portfolio.Pumps is [var pump])
        {
            var mwh = byPath.Average(path => path.PumpMwh);
            machines.Add(new MachineEnergy(pump.Name, pump.MaxMw.MaxValue, mwh));
        }

        if (portfolio.Generators is [var renewable])
        {
            var capacityMw = renewable.MaxMw.MaxValue ?? EstimateCapacityMw((SeriesParameter)renewable.MaxMw, inputs);
            var mwh = byPath.Average(path => path.RenewableMwh);
            machines.Add(new MachineEnergy(renewable.Name, capacityMw, mwh));
        }

        return machines;
    }

    private static double EstimateCapacityMw(SeriesParameter availableMw, PlanningInputs inputs)
    {
        var measured = inputs.Series[availableMw.Series].Measured;
        var recentSamples = measured.EndingAfter(measured.End - CapacityWindow).Samples.ToArray();
        return availableMw.Scale * recentSamples.Max(sample => sample.Value);
    }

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
