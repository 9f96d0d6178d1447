using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Plans;

/// <summary>Sets the figures of a plan in calendar time.</summary>
internal sealed class LiveFigures(LiveProblem live, Problem problem, Solution solution, PlanFigures figures)
{
    private const int StagesWithCuts = 3;
    private const int DaysLookedBack = 7;

    private readonly Lazy<double[]?> waterNow = new(solution.Policy.WaterNow);
    private readonly Knowledge known = live.Known;
    private readonly IReadOnlyList<Reservoir> reservoirs = problem.Portfolio.Reservoirs;
    private readonly Instant[] ends = [.. problem.Stages.Select(stage => stage.Time!.Value.End)];

    public LivePlan ToPlan()
    {
        var within = new WithinStages(live, problem, figures);
        var minPrices = problem
            .Offers.Select((_, i) => solution.Policy.BreakEvenPrice(i, figures.Simulation.Paths))
            .ToList();
        return new LivePlan(
            known.At,
            ends,
            [
                .. reservoirs.Select(
                    (reservoir, r) =>
                        new ReservoirPlan(
                            reservoir.Name,
                            reservoir.Unit.Name,
                            reservoir.Initial,
                            problem.Graph.Highest(reservoir.Max),
                            known.Levels.FirstOrDefault(level => level.Reservoir == reservoir.Name)?.Time,
                            [.. within.Points.Select(point => Target(point, r))]
                        )
                ),
            ],
            [.. Cuts()],
            live.Reserve.Offers(figures.MeanOffers, minPrices),
            [.. live.Case.Live.Series.Select(Age)],
            [.. BrokenLimits()],
            [.. live.Scenarios.Models.Select(Expected)],
            known.Overrides,
            within.Course().After(known.Previous?.Course, known.Levels.Select(level => level.Time))
        )
        {
            Trials = solution.Trials.Count > 0 ? solution.Trials : null,
            Fans = [.. live.Scenarios.Models.Select(model => Fan(model.Definition))],
            Percentiles = figures.Simulation.Of(figures.Simulation.Profit).Percentiles(50),
            Envelopes =
            [
                .. EndsWithCuts()
                    .Where(end => figures.Water[end.Index].Cuts.Count > 0)
                    .Select(end => Envelope(end.Index)),
            ],
        };
    }

    // An offer that is only expected binds nobody, so falling short of it breaks nothing.
    private IEnumerable<BrokenLimit> BrokenLimits() =>
        figures
            .Simulation.Breaches()
            .Where(b =>
                b.Limit.Kind is not (LimitKind.Reserve or LimitKind.Delivery) || b.Stage < problem.Penalties!.FirmStages
            )
            .Select(b => new BrokenLimit(b.Limit.Text, ends[b.Stage], b.Probability, b.Most, b.Limit.Unit));

    // A pin is published as it was given. Whether it can be reached is for an alert to say.
    private TimedTarget Target(WithinStages.Point point, int reservoir)
    {
        var (level, waterValue) = (point.Levels[reservoir], WaterValue(point, reservoir) + Shift(reservoir));
        return point.Time == ends[point.Stage] && problem.Pins.TryGetValue((point.Stage, reservoir), out var pin)
            ? new TimedTarget(point.Time, pin, pin, pin, pin, waterValue)
            : new TimedTarget(
                point.Time,
                level.Mean,
                level.Quantile(0.1),
                level.Quantile(0.5),
                level.Quantile(0.9),
                waterValue
            );
    }

    // Water that cannot be carried past a stage's end, or be borrowed from beyond it, does not have the value that it would have there.
    private double WaterValue(WithinStages.Point point, int r)
    {
        var t = point.Stage;
        var isDaily = point.Time <= known.At + Duration.FromDays(Scenarios.Timetable.DailyTargetDays);
        var atStart =
            !isDaily || !MayEndAtLimit(t, r) ? null
            : t > 0 ? figures.Water[t - 1].AtMean
            : waterNow.Value;
        return atStart?[r] is { } value && double.IsFinite(value) ? value : figures.Water[t].AtMean[r];
    }

    private bool MayEndAtLimit(int t, int r)
    {
        var last = problem.Stages[t].Blocks.Count - 1;
        var (bottom, top) = (
            problem.Graph.Highest(reservoirs[r].Min, t, last),
            problem.Graph.Highest(reservoirs[r].Max, t, last)
        );
        return !reservoirs[r].IsIntake
            && !problem.Portfolio.CyclesDaily(r)
            && figures.Simulation.Paths.Any(path =>
                Math.Min(top - path.Levels(t)[r], path.Levels(t)[r] - bottom) < 1e-6 * top
            );
    }

    private double Shift(int reservoir) => known.Overrides.ShiftOf(reservoirs[reservoir].Name);

    // Each cut less the penalty on either side of a pin, so that a scheduler that follows the cuts keeps to it.
    private IEnumerable<Cut> Pinned(int stage) =>
        problem
            .Pins.Where(pin => pin.Key.Stage == stage)
            .Aggregate(figures.Water[stage].Cuts.AsEnumerable(), (cuts, pin) =>
                from cut in cuts
                from sign in (int[])[1, -1]
                let steep = sign * problem.Penalties!.Of(stage, problem.Ledger.Breach(LimitKind.Pin, pin.Key.Reservoir))
                select new Cut(
                    cut.Constant - (steep * pin.Value),
                    [.. cut.Slopes.Select((slope, r) => r == pin.Key.Reservoir ? slope + steep : slope)]
                )
            );

    // At least the stages that reach a week ahead, so that a scheduler has cuts at its own horizon.
    private IEnumerable<(int Index, Instant Item)> EndsWithCuts() =>
        ends.Index()
            .Where(end =>
                end.Index < StagesWithCuts || (end.Item <= known.At + Duration.FromDays(8) && IsMidnight(end.Item))
            );

    // Cuts of relaxed programs overrate the future by no more than the bound overrates the whole plan.
    private EnvelopeGap Envelope(int stage) =>
        new(
            ends[stage],
            figures
                .Water[stage]
                .Cuts.Min(cut => cut.At([.. reservoirs.Select((_, r) => figures.Level(stage, r).Mean)])),
            figures.Water[stage].Excess
                ?? Math.Max(0, (solution.Bound - solution.Objective ?? 0) / problem.Stages[stage].Discount)
        );

    private IEnumerable<TimedCut> Cuts() =>
        EndsWithCuts()
            .SelectMany(end =>
                Pinned(end.Index)
                    .Select(cut => new TimedCut(
                        end.Item,
                        cut.Constant,
                        problem.Portfolio.Lakes.ToDictionary(
                            lake => reservoirs[lake].Name,
                            lake => cut.Slopes[lake] + Shift(lake)
                        )
                    ))
            );

    private SeriesFan Fan(SeriesDefinition series)
    {
        var stages = problem
            .Stages.Select(
                (stage, t) =>
                    new Outcomes(
                        stage.Nodes.Select(node =>
                            node[series.Name].Zip(stage.Blocks, (value, block) => value * block.Hours).Sum()
                            / stage.Hours
                            / live.Case.Live.RateOf(series)
                        ),
                        stage.Nodes.Select((_, node) => problem.Graph.Probability(t, node))
                    )
            )
            .ToList();
        return new(
            series.Name,
            [.. stages.Select(one => one.Quantile(0.1))],
            [.. stages.Select(one => one.Mean)],
            [.. stages.Select(one => one.Quantile(0.9))]
        );
    }

    private bool IsMidnight(Instant time) => CalendarStep.Day.Around(time, live.Case.Live.Zone).Start == time;

    private InputAge Age(SeriesDefinition series)
    {
        var data = known.Series.GetValueOrDefault(series.Name, KnownSeries.Nothing);
        return InputAge.Of(
            series,
            data.Measured.IsEmpty ? null : data.Measured.End,
            data.Forecast.IsEmpty ? null : data.Forecast.End,
            known.At
        );
    }

    // In the series' own currency, as its messages are.
    private Expectation Expected(Forecasting.SeriesModel model)
    {
        var outlook = live.Case.Live;
        var rate = outlook.RateOf(model.Definition);
        var days = CalendarStep
            .Day.From(known.At - Duration.FromDays(DaysLookedBack), outlook.Zone)
            .Take(DaysLookedBack + Scenarios.Timetable.DailyTargetDays);
        return new Expectation(
            model.Definition.Name,
            model.Shift / rate,
            [.. days.Select(day => new Sample(day.Start, day.End, model.Expected(day) / rate))]
        );
    }
}
