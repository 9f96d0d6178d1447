using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Plans;

/// <summary>Sets the figures of a plan in calendar time.</summary>
internal sealed class LiveFigures(LiveProblem live, Problem problem, IPolicy policy, PlanFigures figures)
{
    private const int StagesWithCuts = 3;
    private const int DaysLookedBack = 7;

    private readonly Knowledge known = live.Known;
    private readonly IReadOnlyList<Reservoir> reservoirs = problem.Portfolio.Reservoirs;
    private readonly Instant[] ends = [.. problem.Stages.Select(stage => stage.Time!.Value.End)];

    public LivePlan ToPlan()
    {
        var within = new WithinStages(live, problem, figures);
        var minPrices = problem.Offers.Select((_, i) => policy.BreakEvenPrice(i, figures.Simulation.Paths)).ToList();
        return new LivePlan(
            known.At,
            ends,
            [.. reservoirs.Select((reservoir, r) => new ReservoirPlan(
                reservoir.Name,
                reservoir.Unit.Name,
                reservoir.Initial,
                problem.Graph.Highest(reservoir.Max),
                known.Levels.FirstOrDefault(level => level.Reservoir == reservoir.Name)?.Time,
                [.. within.Points.Select(point => Target(point.Time, point.Levels[r], figures.Water[point.Stage].AtMean[r]))]))],
            [.. Cuts()],
            live.Reserve.Offers(figures.MeanOffers, minPrices),
            [.. live.Case.Live.Series.Select(Age)],
            figures.Simulation.Breaches().ConvertAll(b => new BrokenLimit(b.Limit.Text, ends[b.Stage], b.Probability, b.Most, b.Limit.Unit)),
            [.. live.Scenarios.Models.Select(Expected)],
            within.Course().After(known.Previous?.Course, known.Levels.Select(level => level.Time)));
    }

    private static TimedTarget Target(Instant time, Outcomes level, double waterValue) =>
        new(time, level.Mean, level.Quantile(0.1), level.Quantile(0.5), level.Quantile(0.9), waterValue);

    // At least the stages that reach a week ahead, so that a scheduler has cuts at its own horizon.
    private IEnumerable<TimedCut> Cuts() => ends.Index()
        .Where(end => end.Index < StagesWithCuts || (end.Item <= known.At + Duration.FromDays(8) && IsMidnight(end.Item)))
        .SelectMany(end => figures.Water[end.Index].Cuts.Select(cut =>
            new TimedCut(end.Item, cut.Constant, problem.Portfolio.Lakes.ToDictionary(lake => reservoirs[lake].Name, lake => cut.Slopes[lake]))));

    private bool IsMidnight(Instant time) => CalendarStep.Day.Around(time, live.Case.Live.Zone).Start == time;

    private InputAge Age(SeriesDefinition series)
    {
        var data = known.Series.GetValueOrDefault(series.Name, KnownSeries.Nothing);
        return InputAge.Of(series, data.Measured.IsEmpty ? null : data.Measured.End, data.Forecast.IsEmpty ? null : data.Forecast.End, known.At);
    }

    // In the series' own currency, as its messages are.
    private Expectation Expected(Forecasting.SeriesModel model)
    {
        var outlook = live.Case.Live;
        var rate = Units.Currency(model.Definition.Unit) is { } currency ? outlook.ExchangeRates[currency] : 1;
        var days = CalendarStep.Day.From(known.At - Duration.FromDays(DaysLookedBack), outlook.Zone).Take(DaysLookedBack + Scenarios.Timetable.DailyTargetDays);
        return new Expectation(model.Definition.Name, model.Shift / rate, [.. days.Select(day => new Sample(day.Start, day.End, model.Expected(day) / rate))]);
    }
}
