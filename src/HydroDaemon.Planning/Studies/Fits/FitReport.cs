using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Forecasting.Hourly;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Scenarios.Blocks;
using HydroDaemon.Planning.Series;
using MathNet.Numerics.Statistics;
using NodaTime;

namespace HydroDaemon.Planning.Studies.Fits;

/// <summary>This gives the size of a scenario graph, and how much of the paths' spread it loses.</summary>
/// <param name="Nodes">In all stages together.</param>
/// <param name="ReductionError">
/// How far the paths lie from their nodes, as a share of how far they lie from the stages' means.
/// </param>
internal sealed record GraphReport(GraphKind Kind, int Stages, int Nodes, double ReductionError);

/// <summary>Fits and simulates a case's scenarios at one instant, and checks the models against the past.</summary>
/// <remarks>A series is given by its index into <see cref="Models"/>.</remarks>
internal sealed class FitReport
{
    // The unit of a price starts with the three letters of its currency, as in EUR/MWh.
    private const int CurrencyCodeLength = 3;

    private readonly Case planningCase;
    private readonly ParallelOptions parallel;
    private readonly LiveScenarioBuilder scenarioBuilder;
    private readonly HourlyModels hourlyModels;

    /// <param name="histories">By the name of a series, its whole history, which may reach further back.</param>
    /// <exception cref="InputException">The case has no series to model.</exception>
    public FitReport(
        Case planningCase,
        PlanningInputs inputs,
        IReadOnlyDictionary<string, TimeSeries> histories,
        ParallelOptions parallel
    )
    {
        this.planningCase = planningCase;
        this.parallel = parallel;
        scenarioBuilder = new LiveScenarioBuilder(planningCase, inputs.Series, parallel);
        if (Models.Count == 0)
        {
            throw new InputException($"the portfolio of '{planningCase.Name}' uses no series.");
        }

        hourlyModels = new HourlyModels(Models, Settings);
        var calendar = Timetable.Create(planningCase, inputs.At);
        Scenarios = scenarioBuilder.BuildWithPaths(calendar, GraphShape.Lattice, TimeResolution.Ranked);
        Graph = ReportOnGraph();

        var wholeHistories = ExtendHistoriesBackwards(inputs.Series, histories);
        Series = [.. Enumerable.Range(0, Models.Count).Select(series => ReportOnSeries(series, wholeHistories))];
    }

    public IReadOnlyList<SeriesModel> Models => scenarioBuilder.Models;

    public IReadOnlyList<string> Warnings => CaseModels.Warnings;

    /// <summary>The simulated paths, and the graph that was made of them.</summary>
    public SampledScenarios Scenarios { get; }

    public GraphReport Graph { get; }

    /// <summary>In the order of <see cref="Models"/>.</summary>
    public IReadOnlyList<SeriesReport> Series { get; }

    private ScenarioSettings Settings => planningCase.Live.Scenarios;

    private CaseModels CaseModels => scenarioBuilder.CaseModels;

    /// <summary>By path, a series' mean over a stage.</summary>
    public double[] StageMeansByPath(int stage, int series)
    {
        var model = Models[series];
        var expected = model.ExpectedOver(TimeOf(stage));
        return Array.ConvertAll(Scenarios.Multipliers[stage][series], multiplier =>
            model.ApplyMultiplier(expected, multiplier)
        );
    }

    /// <summary>Creates hourly paths over the horizon, from the beginning of the hour in which it starts.</summary>
    public HourlyPaths CreateHourlyPaths()
    {
        var firstHour = CalendarStep.Hour.PeriodContaining(TimeOf(stage: 0).Start, planningCase.Live.TimeZone);
        var horizon = new Interval(firstHour.Start, TimeOf(Scenarios.Graph.Stages.Count - 1).End);
        return hourlyModels.CreateForecastPaths(horizon, CaseModels.Shapes, CaseModels.RandomStreams);
    }

    /// <summary>Adds the values that are too old for the models, since forecasts made in the past need them.</summary>
    private static Dictionary<string, KnownSeries> ExtendHistoriesBackwards(
        IReadOnlyDictionary<string, KnownSeries> knownSeries,
        IReadOnlyDictionary<string, TimeSeries> histories
    )
    {
        var extended = new Dictionary<string, KnownSeries>();
        foreach (var (name, series) in knownSeries)
        {
            var measured = series.Measured;
            if (!measured.IsEmpty)
            {
                var older = histories.GetValueOrDefault(name, TimeSeries.Empty).EndingBy(measured.Start);
                measured = measured.FillGapsFrom(older);
            }

            extended.Add(name, series with { Measured = measured });
        }

        return extended;
    }

    private Interval TimeOf(int stage) => Scenarios.Graph.Stages[stage].Time!.Value;

    private GraphReport ReportOnGraph()
    {
        var stages = Scenarios.Graph.Stages;
        var nodeCount = stages.Sum(stage => stage.Nodes.Count);
        return new GraphReport(Settings.Graph, stages.Count, nodeCount, Scenarios.ComputeReductionError());
    }

    private SeriesReport ReportOnSeries(int series, Dictionary<string, KnownSeries> wholeHistories)
    {
        var model = Models[series];
        var definition = model.Definition;
        var unit = definition.IsPrice ? planningCase.Currency + definition.Unit[CurrencyCodeLength..] : definition.Unit;
        var parameters = ModelParameters.Collect(model, hourlyModels, series);
        var fan = Scenarios.Graph.Stages.Select((_, stage) => ComputeFanPoint(stage, series)).ToList();
        var scores = ScoreForecasts(model, wholeHistories);

        HourlyCheck? inSample = null;
        HourlyCheck? outOfSample = null;
        if (hourlyModels.HasModelFor(series))
        {
            var checker = new HourlyChecker(planningCase, CaseModels, series, parallel);
            inSample = checker.CheckInSample(hourlyModels);
            outOfSample = checker.CheckOutOfSample(wholeHistories);
        }

        var modelKind = Settings.ModelOf(definition);
        return new SeriesReport(definition.Name, unit, modelKind, parameters, fan, scores, inSample, outOfSample);
    }

    private FanPoint ComputeFanPoint(int stage, int series)
    {
        var time = TimeOf(stage);
        var means = StageMeansByPath(stage, series);
        return new FanPoint(
            time.Start,
            time.End,
            means.Average(),
            means.Quantile(0.1),
            means.Quantile(0.5),
            means.Quantile(0.9)
        );
    }

    private List<ForecastScore> ScoreForecasts(SeriesModel model, Dictionary<string, KnownSeries> wholeHistories)
    {
        if (model.Data.Measured.IsEmpty)
        {
            return [];
        }

        var exchangeRate = planningCase.Live.ExchangeRateOf(model.Definition);
        var history = wholeHistories[model.Definition.Name].Measured.ScaledBy(exchangeRate);
        return new ForecastScorer(model, history, Settings, CaseModels.RandomStreams, parallel).ScoreByLead();
    }
}
