using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Planning.Scenarios;

internal enum GraphShape
{
    /// <summary>The graph that the case names: by default, a Markov lattice over price, inflow and the other series.</summary>
    Lattice,

    /// <summary>One path of expected values.</summary>
    Expected,
}

/// <param name="Factors">By stage, series and path, the factor on <c>expectation + shift</c>.</param>
internal sealed record SampledScenarios(ScenarioGraph Graph, double[][][] Factors, IReadOnlyList<PathGrouping> Groups)
{
    public double ComputeReductionError() =>
        Factors[0].Length == 0 ? 0 : TreeBuilder.ComputeReductionError(Groups, stage => ToPathPoints(Factors[stage]));

    /// <summary>For each path, its factors.</summary>
    public static double[][] ToPathPoints(double[][] bySeries) =>
        [.. bySeries[0].Select((_, path) => Array.ConvertAll(bySeries, factors => factors[path]))];
}

/// <summary>Builds the scenario graph of a live case from what is known of its series.</summary>
internal sealed class LiveScenarioBuilder
{
    private readonly LiveHorizon live;
    private readonly ParallelOptions parallel;
    private readonly BlockCutter cutter;
    private readonly double[] ceilings;

    public LiveScenarioBuilder(
        Case planningCase,
        IReadOnlyDictionary<string, KnownSeries> known,
        ParallelOptions parallel
    )
    {
        (live, this.parallel, CaseModels) = (
            planningCase.Live,
            parallel,
            new CaseModels(planningCase, known, parallel)
        );
        ceilings = [.. Models.Select(Ceiling)];
        cutter = new BlockCutter(
            Models,
            CaseModels.Shapes,
            live.Zone,
            [.. planningCase.Portfolio.Parameters.OfType<CalendarParameter>()]
        );
    }

    public CaseModels CaseModels { get; }

    public IReadOnlyList<SeriesModel> Models => CaseModels.Models;

    public ScenarioGraph BuildGraph(Timetable timetable, GraphShape shape) => BuildWithPaths(timetable, shape).Graph;

    /// <summary>The graph with what it was made from.</summary>
    public SampledScenarios BuildWithPaths(Timetable timetable, GraphShape shape)
    {
        var times = timetable.Stages;
        var marks = times.Select(timetable.TargetTimesIn).ToList();
        var (blocks, factors) = (new List<List<ExpectedBlock>>(), Array.Empty<double[][]>());
        var isCertain = shape == GraphShape.Expected || Models.Count == 0;
        Parallel.Invoke(
            parallel,
            () =>
                factors = isCertain
                    ? [.. times.Select(_ => Models.Select(double[] (_) => [1]).ToArray())]
                    : JointPathSimulator.Simulate(Models, times, live.Scenarios, CaseModels.RandomStreams, parallel),
            () => blocks.AddRange(times.Select((time, t) => cutter.Cut(time, marks[t], timetable)))
        );

        var (groups, prices) = (new PathGrouping[times.Count], new double[times.Count][]);
        Array.Fill(prices, []);
        if (isCertain || live.Scenarios.Graph == GraphKind.Lattice)
        {
            Parallel.For(0, times.Count, parallel, t =>
                groups[t] = Group(factors[t], prices[t] = Price(factors[t]), blocks[t][^1].Means)
            );
        }
        else
        {
            groups = new TreeBuilder(
                times.Count,
                t => SampledScenarios.ToPathPoints(factors[t]),
                live.Scenarios,
                parallel
            ).GroupPaths();
        }

        var stages = new Stage[times.Count];
        Parallel.For(0, times.Count, parallel, t =>
            stages[t] = new Stage(
                blocks[t].ConvertAll(block => block.Block),
                timetable.Discounts[t],
                Nodes(blocks[t], Array.ConvertAll(factors[t], groups[t].MeanByNode), groups[t].NodeCount),
                AutocorrelationCorrection.TransitionsInto(t, groups, prices)
            )
            {
                Time = times[t],
                TargetTimes = marks[t],
            }
        );
        return new SampledScenarios(new ScenarioGraph(stages), factors, groups);
    }

    // No more wind or sun than the park has ever given, once it has been seen for a year.
    private static double Ceiling(SeriesModel model)
    {
        if (
            model.Definition.Kind is not (SeriesKind.Wind or SeriesKind.Solar)
            || model.History.End - model.History.Start < Duration.FromDays(365)
        )
        {
            return double.PositiveInfinity;
        }

        double highest = 0;
        foreach (var sample in model.History.Samples)
        {
            highest = Math.Max(highest, sample.Value);
        }

        return highest;
    }

    private static double[] Blend(IEnumerable<(double[] Values, double Weight)> parts)
    {
        double[]? sum = null;
        foreach (var (values, weight) in parts)
        {
            sum ??= new double[values.Length];
            for (var path = 0; path < sum.Length; path++)
            {
                sum[path] += weight * values[path];
            }
        }

        return sum ?? [];
    }

    // The mean of the prices' factors.
    private double[] Price(double[][] factors)
    {
        var markets = factors.Where((_, s) => Models[s].Definition.Kind == SeriesKind.Price).ToList();
        return Blend(markets.Select(market => (market, 1.0 / markets.Count)));
    }

    private PathGrouping Group(double[][] factors, double[] price, double[] sizes)
    {
        var inflows = Driver(kind => kind == SeriesKind.Inflow, bySize: true);
        var others = Driver(kind => kind is not (SeriesKind.Price or SeriesKind.Inflow), bySize: false);
        List<(double[] Values, int States)> drivers =
        [
            (price, live.Scenarios.PriceStates),
            (inflows, live.Scenarios.InflowStates),
            (others, live.Scenarios.OtherStates),
        ];
        drivers.RemoveAll(driver => driver.Values.Length == 0);
        return PathGrouping.ByQuantiles(factors.Length == 0 ? 1 : factors[0].Length, drivers, lasting: 2);

        double[] Driver(Func<SeriesKind, bool> isOfKind, bool bySize) =>
            Blend(
                Models
                    .Index()
                    .Where(model => isOfKind(model.Item.Definition.Kind))
                    .Select(model =>
                        (
                            factors[model.Index],
                            bySize ? sizes[model.Index] + model.Item.Shift
                            : model.Item.Definition.Kind == SeriesKind.Demand ? -1
                            : 1
                        )
                    )
            );
    }

    private Dictionary<string, double[]>[] Nodes(List<ExpectedBlock> blocks, double[][] factors, int count)
    {
        var nodes = Enumerable.Range(0, count).Select(_ => new Dictionary<string, double[]>()).ToArray();
        foreach (var (s, model) in Models.Index())
        {
            for (var node = 0; node < count; node++)
            {
                var values = nodes[node][model.Definition.Name] = new double[blocks.Count];
                for (var b = 0; b < values.Length; b++)
                {
                    var mean = blocks[b].Means[s];
                    values[b] = Math.Min(
                        model.ApplyFactor(mean, blocks[b].Certain[s] ? 1 : factors[s][node]),
                        Math.Max(mean, ceilings[s])
                    );
                }
            }
        }

        return nodes;
    }
}
