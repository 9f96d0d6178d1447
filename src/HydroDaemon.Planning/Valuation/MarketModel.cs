using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Forecasting.Hourly;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;

namespace HydroDaemon.Planning.Valuation;

/// <summary>Simulates a case's prices and wind by the hour, over the calendar of a valuation.</summary>
/// <remarks>
/// The paths are numbered. The first <see cref="ScenarioSettings.PathCount"/> of them make the lattice, and the
/// strategies are judged on those that follow, so that dynamic programming is never tested on the paths that it learnt
/// from.
/// </remarks>
internal sealed class MarketModel
{
    private readonly HourCalendar calendar;
    private readonly ScenarioSettings settings;
    private readonly string[] seriesNames;

    // This is null if the case uses no series.
    private readonly HourlyPaths? paths;

    // This is null if the market price is not a series, and so is known in advance.
    private readonly string? priceSeries;

    private readonly Lazy<PriceLattice> lattice;

    public MarketModel(Case planningCase, PlanningInputs inputs, HourCalendar calendar, ParallelOptions parallel)
    {
        this.calendar = calendar;
        settings = planningCase.Live.Scenarios;
        priceSeries = PriceSeriesOf(planningCase);

        var fitted = new CaseModels(WithMarketWind(planningCase, inputs), inputs.Series, parallel);
        Notes = fitted.Warnings;
        seriesNames = [.. fitted.Models.Select(model => model.Definition.Name)];

        var hourlyModels = seriesNames.Length == 0 ? null : new HourlyModels(fitted.Models, settings);
        var windFactor = planningCase.Investment.WindFactor;
        if (windFactor != 1 && hourlyModels?.PriceDrivingWind is null)
        {
            throw new InputException("investment.windFactor needs a series of kind wind with an hourly history.");
        }

        paths = hourlyModels?.CreateForecastPaths(calendar.Span, fitted.Shapes, fitted.RandomStreams, windFactor);
        lattice = new Lazy<PriceLattice>(() => BuildLattice(parallel));
    }

    /// <summary>The warnings from fitting the series.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The lattice for dynamic programming. It is built when it is first asked for.</summary>
    public PriceLattice Lattice => lattice.Value;

    /// <summary>Returns a text of all that shapes a case's market. Cases with equal keys can share a model.</summary>
    public static string CacheKey(Case planningCase)
    {
        // A case's only wind series is modelled whether the plant uses it or not, so its use makes no difference.
        var horizon = planningCase.Live;
        var hasSeveralWinds = horizon.Series.Count(series => series.Kind == SeriesKind.Wind) > 1;
        var usedSeries = planningCase.UsedSeries.Where(series => series.Kind != SeriesKind.Wind || hasSeveralWinds);

        object?[] parts =
        [
            planningCase.Investment.WindFactor,
            horizon.Scenarios,
            PriceSeriesOf(planningCase),
            .. horizon.Series,
            .. horizon.ExchangeRates,
            .. horizon.Scenarios.Models,
            .. usedSeries.Select(series => series.Name),
        ];
        return string.Join('\n', parts);
    }

    /// <summary>Returns a path that the lattice has not seen: by name of a series, its values by hour.</summary>
    public Dictionary<string, double[]> OutOfSamplePath(int number) => SimulatePath(settings.PathCount + number);

    /// <summary>Returns the lattice's node whose prices on a day are nearest to those of a path.</summary>
    public int NearestNode(IReadOnlyDictionary<string, double[]> path, int day)
    {
        if (priceSeries is null)
        {
            return 0;
        }

        var prices = path[priceSeries][calendar.Days[day]];
        return Clustering.IndexOfNearest(Lattice.Prices[day], prices);
    }

    private static string? PriceSeriesOf(Case planningCase) =>
        (planningCase.Portfolio.Zones[0].Price as SeriesParameter)?.Series;

    /// <summary>
    /// Wind moves the prices even if the plant has no wind park, but only series that a case uses are fitted. So this
    /// adds a stand-in generator on the first wind series that has measurements.
    /// </summary>
    private static Case WithMarketWind(Case planningCase, PlanningInputs inputs)
    {
        var generators = planningCase.Portfolio.Generators.ToList();
        var winds = planningCase.Live.Series.Where(series => series.Kind == SeriesKind.Wind);
        var wind = winds.FirstOrDefault(series => HasMeasurements(inputs, series.Name));
        if (wind is not null)
        {
            var windMw = new SeriesParameter(wind.Name, Scale: 1);
            generators.Add(new Generator(Name: "", MinMw: Parameter.Zero, windMw, Cost: Parameter.Zero, Zone: 0));
        }

        return planningCase.With(planningCase.Portfolio with { Generators = generators });
    }

    private static bool HasMeasurements(PlanningInputs inputs, string series) =>
        inputs.Series.TryGetValue(series, out var known) && !known.Measured.IsEmpty;

    private Dictionary<string, double[]> SimulatePath(int number) =>
        paths is null ? [] : seriesNames.Zip(paths.SimulatePath(number)).ToDictionary();

    private PriceLattice BuildLattice(ParallelOptions parallel)
    {
        // The nodes differ by their prices, so one path is enough if those are known.
        var samplePaths = new Dictionary<string, double[]>[priceSeries is null ? 1 : settings.PathCount];
        Parallel.For(0, samplePaths.Length, parallel, number => samplePaths[number] = SimulatePath(number));
        return new PriceLatticeBuilder(samplePaths, seriesNames, priceSeries, calendar).Build(settings, parallel);
    }
}
