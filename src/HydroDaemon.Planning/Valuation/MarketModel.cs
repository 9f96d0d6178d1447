using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Forecasting.Hourly;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;

namespace HydroDaemon.Planning.Valuation;

/// <summary>A year of the case's series by the hour: fresh paths, and a lattice of days from other paths (Keles 6.1.2.2).</summary>
internal sealed class MarketModel
{
    private readonly HourlyPaths? paths;
    private readonly string[] names;
    private readonly ScenarioSettings settings;
    private readonly string? price;
    private readonly Lazy<PriceLattice> lattice;

    public MarketModel(Case planningCase, PlanningInputs inputs, HourCalendar calendar, ParallelOptions parallel)
    {
        // Wind moves the prices even where the case has no park.
        var winds = planningCase
            .Live.Series.Where(one =>
                one.Kind == SeriesKind.Wind && inputs.Series.GetValueOrDefault(one.Name)?.Measured.IsEmpty == false
            )
            .Take(1)
            .Select(wind => new Generator("", Parameter.Zero, new SeriesParameter(wind.Name, 1), Parameter.Zero, 0));
        var fitted = new CaseModels(
            planningCase.With(
                planningCase.Portfolio with
                {
                    Generators = [.. planningCase.Portfolio.Generators, .. winds],
                }
            ),
            inputs.Series,
            parallel
        );
        (Calendar, Notes, settings, names) = (
            calendar,
            fitted.Warnings,
            planningCase.Live.Scenarios,
            [.. fitted.Models.Select(model => model.Definition.Name)]
        );
        var models = names.Length == 0 ? null : new HourlyModels(fitted.Models, settings);
        paths =
            planningCase.Investment.WindFactor != 1 && models?.PriceDrivingWind is null
                ? throw new InputException("investment.windFactor needs a series of kind wind with an hourly history.")
                : models?.CreateForecastPaths(
                    calendar.Span,
                    fitted.Shapes,
                    fitted.RandomStreams,
                    planningCase.Investment.WindFactor
                );
        price = (planningCase.Portfolio.Zones[0].Price as SeriesParameter)?.Series;
        lattice = new(() => Build(parallel));
    }

    public HourCalendar Calendar { get; }

    public IReadOnlyList<string> Notes { get; }

    public PriceLattice Lattice => lattice.Value;

    /// <summary>Cases of one key have one market.</summary>
    public static string CacheKey(Case planningCase) =>
        string.Join(
            '\n',
            [
                planningCase.Investment.WindFactor,
                planningCase.Live.Scenarios,
                (planningCase.Portfolio.Zones[0].Price as SeriesParameter)?.Series,
                .. planningCase.Live.Series,
                .. planningCase.Live.ExchangeRates,
                .. planningCase.Live.Scenarios.Models,
                .. planningCase
                    .UsedSeries.Where(one =>
                        one.Kind != SeriesKind.Wind
                        || planningCase.Live.Series.Count(other => other.Kind == SeriesKind.Wind) > 1
                    )
                    .Select(one => one.Name),
            ]
        );

    /// <summary>One that the lattice has not seen.</summary>
    public Dictionary<string, double[]> OutOfSamplePath(int number) => Path(settings.Paths + number);

    /// <summary>The node whose prices are nearest to those of a day.</summary>
    public int NearestNode(IReadOnlyDictionary<string, double[]> path, int day) =>
        price is null ? 0 : Clustering.IndexOfNearest(Lattice.Prices[day], path[price][Calendar.Days[day]]);

    private Dictionary<string, double[]> Path(int number) =>
        names.Zip(paths?.SimulatePath(number) ?? []).ToDictionary();

    private PriceLattice Build(ParallelOptions parallel)
    {
        var (drawn, days) = (new Dictionary<string, double[]>[price is null ? 1 : settings.Paths], Calendar.Days);
        Parallel.For(0, drawn.Length, parallel, p => drawn[p] = Path(p));
        var groups = new TreeBuilder(
            days.Length,
            day => Points(price, day),
            settings with
            {
                Graph = GraphKind.KMeans,
            },
            parallel
        ).GroupPaths();
        var years = Enumerable
            .Range(0, groups.Max(group => group.NodeCount))
            .Select(_ => names.ToDictionary(name => name, _ => new double[Calendar.Hours.Length]))
            .ToArray();
        Parallel.For(0, days.Length, parallel, day => Array.ForEach(names, name =>
            {
                var centres = TreeBuilder.NodeCentroids(groups[day], Points(name, day));
                foreach (var (node, year) in years.Index())
                {
                    centres[node % centres.Length].CopyTo(year[name].AsSpan(days[day]));
                }
            }));
        return new PriceLattice(
            years,
            [
                .. groups.Select(
                    double[][] (group, day) =>
                        [.. years.Take(group.NodeCount).Select(year => price is null ? [] : year[price][days[day]])]
                ),
            ],
            [.. groups.Zip(groups.Skip(1), (group, next) => next.TransitionsFrom(group))]
        );

        double[][] Points(string? name, int day) =>
            Array.ConvertAll(drawn, path => name is null ? [] : path[name][days[day]]);
    }
}

/// <param name="SeriesByNode">By node, its series on every day.</param>
/// <param name="Prices">By day and node.</param>
/// <param name="Transitions">By day and node, the way into the next day.</param>
internal sealed record PriceLattice(
    Dictionary<string, double[]>[] SeriesByNode,
    double[][][] Prices,
    Branch[][][] Transitions
);
