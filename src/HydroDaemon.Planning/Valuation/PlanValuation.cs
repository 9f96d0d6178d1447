using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Valuation;

/// <summary>Values a plant that the strategies cannot run, such as a lake with inflow, by planning one year.</summary>
/// <remarks>
/// The plan is risk-neutral and undiscounted. It must end with at least the water that it began with, and gets nothing
/// for more, so its profit is what the plant could earn year after year.
/// </remarks>
internal sealed class PlanValuation
{
    // The scenarios of a graph differ in probability. Its distribution is turned into so many equally likely returns.
    private const int EquallyLikelyReturns = 1000;

    private readonly Portfolio portfolio;
    private readonly SolvedPlan solved;

    // Whole stages may not fill the year, as 52 weeks do not. This factor scales their sums up to it.
    private readonly double scaleToYear;

    /// <summary>Plans the year.</summary>
    public PlanValuation(Case planningCase, PlanningInputs inputs, HourCalendar calendar, SolveOptions options)
    {
        portfolio = planningCase.Portfolio;
        var yearInputs = new PlanningInputs(calendar.Span.Start, inputs.Series);
        solved = Planner.SolveWithPolicy(CreateYearCase(planningCase, calendar), yearInputs, options);
        scaleToYear = calendar.Hours.Length / solved.Problem.Stages.Sum(stage => stage.Hours);
    }

    public Earnings ComputeEarnings()
    {
        var simulation = solved.Simulation;
        var profits = simulation.IsSampled
            ? [.. simulation.Paths.Select(simulation.ProfitOf)]
            : simulation.DistributionOf(simulation.ProfitOf).Percentiles(EquallyLikelyReturns);

        // The profits are centred on the solver's own mean, which has none of a sample's noise.
        var shift = solved.Plan.ExpectedProfit - profits.Average();
        var returns = Array.ConvertAll(profits, profit => scaleToYear * (profit + shift));
        return new Earnings(AnnualReturn.FromPaths("plan", returns, ListMachineEnergies()), returns);
    }

    /// <summary>Returns a note on each soft limit that the plan violates.</summary>
    public IEnumerable<string> DescribeViolations() =>
        solved
            .Simulation.FindViolations()
            .Select(violation =>
                $"{violation.Limit.Description} is missed in {violation.Probability:P0} of the scenarios, "
                + "at no charge in the return."
            );

    private static Case CreateYearCase(Case planningCase, HourCalendar calendar)
    {
        var reservoirs = planningCase.Portfolio.Reservoirs.Select(EndingAsFullAsItBegan);
        var stages = planningCase.Live.Step.PeriodsFrom(calendar.Span.Start, calendar.Zone);
        var stageCount = stages.TakeWhile(stage => stage.End <= calendar.Span.End).Count();

        var portfolio = planningCase.Portfolio with { Reservoirs = [.. reservoirs] };
        var riskNeutral = planningCase.Risk with { Weight = 0 };
        var horizon = planningCase.Live with { Discount = 1, StageCount = stageCount };
        return planningCase.With(portfolio, riskNeutral, horizon);
    }

    private static Reservoir EndingAsFullAsItBegan(Reservoir reservoir) =>
        reservoir with
        {
            EndMin = reservoir.InitialLevel,
            EndMax = null,
            EndValue = 0,
            EndValueDecline = null,
        };

    private List<MachineEnergy> ListMachineEnergies()
    {
        var machines = new List<MachineEnergy>();
        foreach (var (index, turbine) in portfolio.Turbines.Index())
        {
            machines.Add(EnergyOf(turbine.Name, turbine.MaxMw, FlowLayout.TurbineEntry(index)));
        }

        foreach (var (index, pump) in portfolio.Pumps.Index())
        {
            machines.Add(EnergyOf(pump.Name, pump.MaxMw, solved.Problem.FlowLayout.PumpEntry(index)));
        }

        return machines;
    }

    /// <param name="flowEntry">The place of the machine's energy in the flow vector.</param>
    private MachineEnergy EnergyOf(string name, Parameter maxMw, int flowEntry)
    {
        var stages = Enumerable.Range(0, solved.Problem.Stages.Count);
        var mwh = solved.Simulation.DistributionOf(path => stages.Sum(stage => path.FlowsIn(stage)[flowEntry]));
        return new MachineEnergy(name, solved.Problem.Graph.MaxValueOf(maxMw), scaleToYear * mwh.Mean);
    }
}
