using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Plans;

/// <summary>A live case as it stands at one instant: its levels, its stages, what is fixed and what is still to decide.</summary>
internal sealed class LiveProblem
{
    private readonly Timetable timetable;
    private readonly Portfolio portfolio;

    public LiveProblem(Case planned, Knowledge known, ParallelOptions parallel)
    {
        (Case, Known) = (planned, known);
        Scenarios = new LiveScenarios(planned, known.Series, parallel);
        timetable = Timetable.From(planned, known.At);
        Reserve = new ReserveCalendar(planned, known, timetable.Stages);
        timetable = timetable with { Outages = [.. known.Outages.Where(outage => outage.Time.End > known.At)], Commitments = Reserve.Commitments };
        var levels = CarriedLevels.At(planned, known);
        portfolio = planned.Portfolio with { Reservoirs = [.. planned.Portfolio.Reservoirs.Select((reservoir, i) => reservoir with { Initial = levels[i] })] };
        portfolio = EndConditions.Complete(portfolio, () => Scenarios.Build(YearAfter(), GraphShape.Expected), Notes);
    }

    public Case Case { get; }

    public Knowledge Known { get; }

    public LiveScenarios Scenarios { get; }

    public ReserveCalendar Reserve { get; }

    public List<string> Notes { get; } = [];

    public Problem On(GraphShape shape) => new Problem(portfolio, Scenarios.Build(timetable, shape), Case.Risk, Reserve.Decisions) { IsLive = true }.Softened();

    private Timetable YearAfter() =>
        new([.. CalendarStep.Month.From(timetable.Stages[^1].End, Case.Live.Zone).Skip(1).Take(12)], [.. Enumerable.Repeat(1.0, 12)], [], [], []);
}
