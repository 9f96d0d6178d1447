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

    private readonly Lazy<double[]?> waterNow = new(solution.Policy.InitialWaterValues);
    private readonly PlanningInputs inputs = live.Inputs;
    private readonly IReadOnlyList<Reservoir> reservoirs = problem.Portfolio.Reservoirs;
    private readonly Instant[] ends = [.. problem.Stages.Select(stage => stage.Time!.Value.End)];

    public LivePlan ToPlan()
    {
        var within = new WithinStages(live, problem, figures);
        var minPrices = problem
            .Offers.Select((_, i) => solution.Policy.BreakEvenPrice(i, figures.Simulation.Paths))
            .ToList();
        return new LivePlan(
            inputs.At,
            ends,
            [
                .. reservoirs.Select(
                    (reservoir, r) =>
                        new ReservoirPlan(
                            reservoir.Name,
                            reservoir.Unit.Name,
                            reservoir.InitialLevel,
                            problem.Graph.MaxValueOf(reservoir.Max),
                            inputs.Levels.FirstOrDefault(level => level.Reservoir == reservoir.Name)?.Time,
                            [.. within.Points.Select(point => Target(point, r))]
                        )
                ),
            ],
            [.. Cuts()],
            live.ReserveCalendar.ToPlannedOffers(figures.MeanOffers, minPrices),
            [.. live.Case.Live.Series.Select(Age)],
            [.. BrokenLimits()],
            [.. live.Scenarios.Models.Select(Expected)],
            inputs.Overrides,
            within.Course().ContinuedFrom(inputs.PreviousPlan?.PlannedFlows, inputs.Levels.Select(level => level.Time))
        )
        {
            WarmStartStates = solution.WarmStartStates.Count > 0 ? solution.WarmStartStates : null,
            Fans = [.. live.Scenarios.Models.Select(model => Fan(model.Definition))],
            ProfitPercentiles = figures.Simulation.DistributionOf(figures.Simulation.ProfitOf).Percentiles(50),
            CutGaps =
            [
                .. EndsWithCuts()
                    .Where(end => figures.WaterValues[end.Index].Cuts.Count > 0)
                    .Select(end => Envelope(end.Index)),
            ],
        };
    }

    // An offer that is only expected binds nobody, so falling short of it breaks nothing.
    private IEnumerable<BrokenLimit> BrokenLimits() =>
        figures
            .Simulation.FindViolations()
            .Where(b =>
                b.Limit.Kind is not (LimitKind.Reserve or LimitKind.Delivery)
                || b.Stage < problem.Penalties!.FirmStageCount
            )
            .Select(b => new BrokenLimit(b.Limit.Description, ends[b.Stage], b.Probability, b.Most, b.Limit.Unit));

    // A pin is published as it was given. Whether it can be reached is for an alert to say.
    private TimedTarget Target(WithinStages.Point point, int reservoir)
    {
        var (level, waterValue) = (point.Levels[reservoir], WaterValue(point, reservoir) + Shift(reservoir));
        return
            point.Time == ends[point.Stage] && problem.PinnedLevels.TryGetValue((point.Stage, reservoir), out var pin)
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
        var isDaily = point.Time <= inputs.At + Duration.FromDays(Scenarios.Timetable.DailyTargetDays);
        var atStart =
            !isDaily || !MayEndAtLimit(t, r) ? null
            : t > 0 ? figures.WaterValues[t - 1].AtMean
            : waterNow.Value;
        return atStart?[r] is { } value && double.IsFinite(value) ? value : figures.WaterValues[t].AtMean[r];
    }

    private bool MayEndAtLimit(int t, int r)
    {
        var last = problem.Stages[t].Blocks.Count - 1;
        var (bottom, top) = (
            problem.Graph.MaxValueOf(reservoirs[r].Min, t, last),
            problem.Graph.MaxValueOf(reservoirs[r].Max, t, last)
        );
        return !reservoirs[r].IsIntake
            && !problem.Portfolio.CyclesDaily(r)
            && figures.Simulation.Paths.Any(path =>
                Math.Min(top - path.LevelsAfter(t)[r], path.LevelsAfter(t)[r] - bottom) < 1e-6 * top
            );
    }

    private double Shift(int reservoir) => inputs.Overrides.WaterValueShiftFor(reservoirs[reservoir].Name);

    // Each cut less the penalty on either side of a pin, so that a scheduler that follows the cuts keeps to it.
    private IEnumerable<Cut> Pinned(int stage) =>
        problem
            .PinnedLevels.Where(pin => pin.Key.Stage == stage)
            .Aggregate(figures.WaterValues[stage].Cuts.AsEnumerable(), (cuts, pin) =>
                from cut in cuts
                from sign in (int[])[1, -1]
                let steep = sign
                    * problem.Penalties!.CostOf(
                        stage,
                        problem.FlowLayout.ViolationEntry(LimitKind.Pin, pin.Key.Reservoir)
                    )
                select new Cut(
                    cut.Constant - (steep * pin.Value),
                    [.. cut.Slopes.Select((slope, r) => r == pin.Key.Reservoir ? slope + steep : slope)]
                )
            );

    // At least the stages that reach a week ahead, so that a scheduler has cuts at its own horizon.
    private IEnumerable<(int Index, Instant Item)> EndsWithCuts() =>
        ends.Index()
            .Where(end =>
                end.Index < StagesWithCuts || (end.Item <= inputs.At + Duration.FromDays(8) && IsMidnight(end.Item))
            );

    // Cuts of relaxed programs overrate the future by no more than the bound overrates the whole plan.
    private CutGap Envelope(int stage) =>
        new(
            ends[stage],
            figures
                .WaterValues[stage]
                .Cuts.Min(cut => cut.ValueAt([.. reservoirs.Select((_, r) => figures.LevelAfter(stage, r).Mean)])),
            figures.WaterValues[stage].MaxOverestimate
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
                    new Distribution(
                        stage.Nodes.Select(node =>
                            node[series.Name].Zip(stage.Blocks, (value, block) => value * block.Hours).Sum()
                            / stage.Hours
                            / live.Case.Live.ExchangeRateOf(series)
                        ),
                        stage.Nodes.Select((_, node) => problem.Graph.NodeProbability(t, node))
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

    private bool IsMidnight(Instant time) => CalendarStep.Day.PeriodContaining(time, live.Case.Live.Zone).Start == time;

    private InputAge Age(SeriesDefinition series)
    {
        var data = inputs.Series.GetValueOrDefault(series.Name, KnownSeries.Empty);
        return InputAge.Create(
            series,
            data.Measured.IsEmpty ? null : data.Measured.End,
            data.Forecast.IsEmpty ? null : data.Forecast.End,
            inputs.At
        );
    }

    // In the series' own currency, as its messages are.
    private SeriesExpectation Expected(Forecasting.SeriesModel model)
    {
        var outlook = live.Case.Live;
        var rate = outlook.ExchangeRateOf(model.Definition);
        var days = CalendarStep
            .Day.PeriodsFrom(inputs.At - Duration.FromDays(DaysLookedBack), outlook.Zone)
            .Take(DaysLookedBack + Scenarios.Timetable.DailyTargetDays);
        return new SeriesExpectation(
            model.Definition.Name,
            model.Shift / rate,
            [.. days.Select(day => new Sample(day.Start, day.End, model.ExpectedOver(day) / rate))]
        );
    }
}
