using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Plans.Figures;

/// <summary>
/// Makes what a live plan reports of its series: how fresh their data was, and what it expected of them.
/// </summary>
/// <remarks>
/// The models work in the case's currency. These figures are in each series' own, as its messages are.
/// </remarks>
internal sealed class SeriesFigures(LiveProblem live, Problem problem, Simulation simulation)
{
    // Measurements arrive late, and must still find the expectation for their day.
    private const int PastDaysWithExpectations = 7;

    private readonly PlanningInputs inputs = live.Inputs;
    private readonly LiveHorizon horizon = live.Case.Live;

    public List<InputAge> CreateInputAges() => [.. horizon.Series.Select(CreateInputAge)];

    public List<SeriesExpectation> CreateExpectations() => [.. live.ScenarioBuilder.Models.Select(CreateExpectation)];

    public List<SeriesFan> CreateFans() =>
        [.. live.ScenarioBuilder.Models.Select(model => CreateFan(model.Definition))];

    private static Instant? EndOf(TimeSeries series) => series.IsEmpty ? null : series.End;

    private InputAge CreateInputAge(SeriesDefinition series)
    {
        var known = inputs.Series.GetValueOrDefault(series.Name, KnownSeries.Empty);
        return InputAge.Create(series, EndOf(known.Measured), EndOf(known.Forecast), inputs.At);
    }

    private SeriesExpectation CreateExpectation(SeriesModel model)
    {
        var exchangeRate = horizon.ExchangeRateOf(model.Definition);
        var start = inputs.At.PlusLocalDays(-PastDaysWithExpectations, horizon.TimeZone);
        var days = CalendarStep
            .Day.PeriodsFrom(start, horizon.TimeZone)
            .Take(PastDaysWithExpectations + Timetable.DailyTargetDays);
        var dailyMeans = days.Select(day => new Sample(day.Start, day.End, model.ExpectedOver(day) / exchangeRate));
        return new SeriesExpectation(model.Definition.Name, model.Shift / exchangeRate, [.. dailyMeans]);
    }

    private SeriesFan CreateFan(SeriesDefinition series)
    {
        var exchangeRate = horizon.ExchangeRateOf(series);
        var distributions = problem.CalendarStages.Select(stage => DistributeMean(series.Name, stage)).ToList();
        var means = problem.CalendarStages.Select(stage =>
            stage.AverageOverHours(part => DistributeOverNodes(series.Name, part).Mean)
        );
        return new SeriesFan(
            series.Name,
            P10: [.. distributions.Select(distribution => distribution.P10 / exchangeRate)],
            Mean: [.. means.Select(mean => mean / exchangeRate)],
            P90: [.. distributions.Select(distribution => distribution.P90 / exchangeRate)]
        );
    }

    /// <summary>A series' mean over a calendar stage. Where that has several days, only the paths link their nodes.</summary>
    private Distribution DistributeMean(string series, CalendarStage calendarStage)
    {
        if (calendarStage.First == calendarStage.Last)
        {
            return DistributeOverNodes(series, calendarStage.First);
        }

        var meansByStage = calendarStage.Stages.ToDictionary(stage => stage, stage => ListMeansByNode(series, stage));
        return simulation.DistributionOf(path =>
            calendarStage.AverageOverHours(stage => meansByStage[stage][path.Nodes[stage]])
        );
    }

    private Distribution DistributeOverNodes(string series, int stage)
    {
        var means = ListMeansByNode(series, stage);
        return new Distribution(means, means.Select((_, node) => problem.Graph.NodeProbability(stage, node)));
    }

    private double[] ListMeansByNode(string series, int stage) =>
        [.. problem.Stages[stage].Nodes.Select(node => problem.Stages[stage].AverageOverHours(node[series]))];
}
