using HydroDaemon.Planning.Bidding;
using HydroDaemon.Planning.Solvers;
using static HydroDaemon.Tests.Bidding.CertainPlant;

namespace HydroDaemon.Tests.Bidding;

/// <summary>A bid comes with the plan as it would be after winning or losing the auction.</summary>
public class BidOutcomeTests
{
    [Fact]
    public void The_outcomes_differ_by_the_pay_less_the_cost_and_by_the_water_used()
    {
        var (solved, bid) = PlanAndBid.Prepare(WithAmpleWater(Monthly("secondary", "symmetric", price: 30)));

        var outcomes = BidOutcome.Evaluate(bid, solved, new SolveOptions());

        Assert.Equal([AwardScenario.Nothing, AwardScenario.Everything], outcomes.Select(outcome => outcome.Awarded));
        var lost = outcomes[0];
        var won = outcomes[1];

        // The plan itself expects to sell all 50 MW, for which the turbine runs at 70 MW throughout.
        Assert.Equal(solved.Plan.ExpectedProfit, won.ExpectedProfit, tolerance: 1.0);

        // There is only one scenario, so the CVaR moves as the profit does.
        const double Pay = 30 * 50 * NovemberHours;
        const double OpportunityCost = (70 * CostPerMwOfForcedLoad) + (50 * CostPerMwOfUpwardHeadroom);
        Assert.Equal(Pay - OpportunityCost, won.ExpectedProfit - lost.ExpectedProfit, tolerance: 1.0);
        Assert.Equal(Pay - OpportunityCost, won.Cvar - lost.Cvar, tolerance: 1.0);

        // The lake starts with 500 GWh.
        const int EndOfNovember = 1;
        Assert.Equal(500 - (120 * DearHours / 1000), lost.Levels[0].Mean[EndOfNovember], tolerance: 1e-6);
        Assert.Equal(500 - (70 * NovemberHours / 1000), won.Levels[0].Mean[EndOfNovember], tolerance: 1e-6);
        Assert.Equal(0, won.WaterShortageProbability);
    }
}
