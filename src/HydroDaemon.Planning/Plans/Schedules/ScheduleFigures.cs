using HydroDaemon.Planning.Plans.Figures;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Plans.Schedules;

/// <summary>Makes the schedule of a plan from its simulated paths.</summary>
/// <remarks>
/// Every figure is first added up on each path, and its percentiles are taken of those totals. Studies make many plans
/// and need no schedule, so it is made only on request.
/// </remarks>
internal sealed class ScheduleFigures(SolvedPlan solved)
{
    private readonly Problem problem = solved.Problem;
    private readonly Simulation simulation = solved.Simulation;
    private readonly PathAccounts accounts = new(solved.Problem);
    private readonly double[] probabilities = [.. solved.Simulation.Paths.Select(path => path.Probability)];

    public PlannedSchedule CreateSchedule()
    {
        var periods = new SchedulePeriods(problem);
        var months = solved.Live is { } live ? periods.ListMonths(live.Case.Live.TimeZone) : [];
        return new PlannedSchedule(
            Days: periods.ListDays().ConvertAll(Summarise),
            Stages: periods.ListCalendarStages().ConvertAll(Summarise),
            Months: months.ConvertAll(Summarise),
            Total: Summarise(periods.Horizon),
            EndValue: ToSpread(simulation.DistributionOf(accounts.EndValueOf)),
            Profit: ToSpread(simulation.DistributionOf(simulation.ProfitOf))
        );
    }

    private static Spread ToSpread(Distribution distribution) =>
        new(distribution.Mean, distribution.P10, distribution.P90);

    private PlannedPeriod Summarise(SchedulePeriod period)
    {
        PathAccount[] byPath = [.. simulation.Paths.Select(path => accounts.SumUp(path, period))];
        return new PlannedPeriod(
            period.Time,
            ProductionMwh: SpreadOf(byPath, account => account.ProductionMwh),
            PumpingMwh: SpreadOf(byPath, account => account.PumpingMwh),
            EnergyRevenue: SpreadOf(byPath, account => account.EnergyRevenue),
            PumpingCost: SpreadOf(byPath, account => account.PumpingCost),
            ReserveRevenue: SpreadOf(byPath, account => account.ReserveRevenue),
            ContractRevenue: SpreadOf(byPath, account => account.ContractRevenue),
            OtherCosts: SpreadOf(byPath, account => account.OtherCosts),
            CashFlow: SpreadOf(byPath, account => account.CashFlow),
            Machines: accounts.Machines.ConvertAll(machine => SummariseMachine(byPath, machine)),
            Spills: SummariseSpills(byPath),
            Reserves: SummariseReserves(byPath)
        );
    }

    private PlannedMachine SummariseMachine(PathAccount[] byPath, ScheduledMachine machine) =>
        new(
            machine,
            Mwh: SpreadOf(byPath, account => account.Flows[machine.EnergyEntry]),
            Revenue: SpreadOf(byPath, account => account.Flows[machine.RevenueEntry])
        );

    private List<PlannedSpill> SummariseSpills(PathAccount[] byPath)
    {
        var spills = new List<PlannedSpill>();
        foreach (var (r, reservoir) in problem.Portfolio.Reservoirs.Index())
        {
            var amount = SpreadOf(byPath, account => account.Flows[problem.FlowLayout.SpillEntry(r)]);
            spills.Add(new PlannedSpill(reservoir.Name, reservoir.Unit.Name, amount));
        }

        return spills;
    }

    private List<PlannedReserve> SummariseReserves(PathAccount[] byPath)
    {
        var reserves = new List<PlannedReserve>();
        foreach (var (p, product) in problem.Portfolio.Reserves.Index())
        {
            reserves.Add(new PlannedReserve(product.Name, SpreadOf(byPath, account => account.RevenueByProduct[p])));
        }

        return reserves;
    }

    private Spread SpreadOf(PathAccount[] byPath, Converter<PathAccount, double> figure)
    {
        var values = Array.ConvertAll(byPath, figure);

        // Many figures are the same on all paths, such as the spill of a dry month, and need no sorting.
        if (!values.AsSpan().ContainsAnyExcept(values[0]))
        {
            return new Spread(Mean: values[0], P10: values[0], P90: values[0]);
        }

        return ToSpread(new Distribution(values, probabilities));
    }
}
