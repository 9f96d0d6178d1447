using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Studies;

/// <summary>A step holds the plan that results once one more cause of change has been taken in.</summary>
internal sealed record ReplanStep(string Cause, LivePlan Plan);

/// <summary>Leads from one plan to a later one by planning again, with one more later input each time.</summary>
internal sealed class ReplanSequence
{
    private readonly PlanWithInputs before;
    private readonly PlanWithInputs after;
    private readonly SolveOptions options;
    private readonly List<ReplanStep> steps = [];

    // The inputs and the plan after the steps so far.
    private PlanningInputs inputs;
    private LivePlan plan;

    private ReplanSequence(PlanWithInputs before, PlanWithInputs after, SolveOptions options)
    {
        this.before = before;
        this.after = after;
        this.options = options;
        inputs = before.Inputs;
        plan = before.Plan;
    }

    /// <summary>Returns the steps in their order. The last one holds the later plan itself.</summary>
    public static List<ReplanStep> Run(PlanWithInputs before, PlanWithInputs after, SolveOptions options)
    {
        var sequence = new ReplanSequence(before, after, options);
        sequence.LetTimePass();
        sequence.TakeSeries("prices", series => series.IsPrice);
        sequence.TakeSeries("inflow", series => series.IsWater);
        sequence.TakeSeries("wind", series => series.Kind is SeriesKind.Wind or SeriesKind.Solar);
        sequence.TakeSeries("demand", series => series.Kind == SeriesKind.Demand);
        sequence.TakeLevels();
        sequence.TakeOutages();
        sequence.TakeOverrides();
        sequence.TakeAuctionsAndCase();
        return sequence.steps;
    }

    /// <summary>Moves on to the later plan's time, with the levels that the earlier plan expected by then.</summary>
    private void LetTimePass()
    {
        // The levels are given as measured, so that new inflow does not move them before it is their turn.
        var now = after.Plan.At;
        var expectedLevels = MeasureLevels(before.Plan, reservoir =>
            reservoir.InterpolateTarget(before.Plan.At, now).Mean
        );
        inputs = inputs with { At = now, PreviousPlan = before.Plan, Levels = expectedLevels };
        AddStep("time", hasChanged: now != before.Plan.At);
    }

    /// <summary>Takes the later data of one kind of series. A case without such series gets no step.</summary>
    private void TakeSeries(string cause, Func<SeriesDefinition, bool> isOfKind)
    {
        // The portfolio does not use snow itself, but the forecast of inflow does.
        var snowSeries = before.Case.Live.Series.Where(series => series.Kind == SeriesKind.Snow);
        var names = before
            .Case.UsedSeries.Concat(snowSeries)
            .Where(series => isOfKind(series) && MeansTheSameInLaterCase(series))
            .Select(series => series.Name)
            .ToList();
        if (names.Count == 0)
        {
            return;
        }

        var mixedSeries = new Dictionary<string, KnownSeries>();
        foreach (var (name, earlierSeries) in inputs.Series)
        {
            mixedSeries.Add(name, names.Contains(name) ? after.Inputs.Series[name] : earlierSeries);
        }

        inputs = inputs with { Series = mixedSeries };
        AddStep(cause, hasChanged: true);
    }

    private bool MeansTheSameInLaterCase(SeriesDefinition series) =>
        after.Case.Live.FindSeries(series.Name) is { } laterSeries && laterSeries.IsCompatibleWith(series);

    private void TakeLevels()
    {
        var levelsSoFar = plan.Reservoirs.Select(reservoir => reservoir.Level);
        var laterLevels = after.Plan.Reservoirs.Select(reservoir => reservoir.Level);
        var hasChanged = !levelsSoFar.SequenceEqual(laterLevels);
        inputs = inputs with { Levels = MeasureLevels(after.Plan, reservoir => reservoir.Level) };
        AddStep("level", hasChanged);
    }

    private void TakeOutages()
    {
        var hasChanged = !inputs.Outages.SequenceEqual(after.Inputs.Outages);
        inputs = inputs with { Outages = after.Inputs.Outages };
        AddStep("outages", hasChanged);
    }

    private void TakeOverrides()
    {
        var hasChanged = !inputs.Overrides.SequenceEqual(after.Inputs.Overrides);
        inputs = inputs with { Overrides = after.Inputs.Overrides };
        AddStep("overrides", hasChanged);
    }

    /// <summary>Ends on the later plan, so the last cause takes all that is left and needs no planning.</summary>
    private void TakeAuctionsAndCase()
    {
        if (ReferenceEquals(before.Case, after.Case))
        {
            steps.Add(new ReplanStep("auctions", after.Plan));
            return;
        }

        var hasChanged = !inputs.Awards.SequenceEqual(after.Inputs.Awards);
        inputs = inputs with { Awards = after.Inputs.Awards, PendingBids = after.Inputs.PendingBids };
        AddStep("auctions", hasChanged);
        steps.Add(new ReplanStep("case", after.Plan));
    }

    /// <summary>Adds a step for the current inputs. If the cause has changed nothing, the plan stands.</summary>
    private void AddStep(string cause, bool hasChanged)
    {
        if (hasChanged)
        {
            plan = Planner.Solve(before.Case, inputs, options).Live!;
        }

        steps.Add(new ReplanStep(cause, plan));
    }

    /// <summary>Gives a level for each reservoir of a plan, as if measured at the time of the later plan.</summary>
    private List<MeasuredLevel> MeasureLevels(LivePlan source, Func<ReservoirPlan, double> levelOf) =>
        [
            .. source.Reservoirs.Select(reservoir => new MeasuredLevel(
                reservoir.Name,
                after.Plan.At,
                levelOf(reservoir)
            )),
        ];
}
