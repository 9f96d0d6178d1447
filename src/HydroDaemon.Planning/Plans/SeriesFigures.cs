using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Planning.Plans;

/// <summary>
/// Makes what a live plan reports of its series: how fresh their data was, and what it expected of them.
/// </summary>
/// <remarks>
/// The models work in the case's currency. These figures are in each series' own, as its messages are.
/// </remarks>
internal sealed class SeriesFigures(LiveProblem live, ScenarioGraph graph)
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
        var distributions = new List<Distribution>();
        foreach (var (t, stage) in graph.Stages.Index())
        {
            var means = stage.Nodes.Select(node => stage.AverageOverHours(node[series.Name]) / exchangeRate);
            var probabilities = Enumerable.Range(0, stage.Nodes.Count).Select(node => graph.NodeProbability(t, node));
            distributions.Add(new Distribution(means, probabilities));
        }

        return new SeriesFan(
            series.Name,
            P10: [.. distributions.Select(distribution => distribution.P10)],
            Mean: [.. distributions.Select(distribution => distribution.Mean)],
            P90: [.. distributions.Select(distribution => distribution.P90)]
        );
    }
}
