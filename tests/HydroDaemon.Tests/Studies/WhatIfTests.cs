using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Studies;

public class WhatIfTests
{
    [Fact]
    public void What_if_prices_double_so_does_the_profit()
    {
        // With no costs and no end value, all money scales with the price.
        var file = File(Plant.ReplaceOnce("endValue: 150000", "endMin: 20"));
        var inputs = Known(file, "2025-10-06");
        var plan = Planner.Solve(file.Case, inputs, new SolveOptions());
        var whatIf = new WhatIf(
            Levels: new Dictionary<string, double>(),
            PriceFactor: 2,
            InflowFactor: 1,
            Outage: null
        );

        var doubled = whatIf.Solve(new PlanWithInputs(file.Case, inputs, plan.Live!), new SolveOptions());

        Assert.Equal(2, doubled.ExpectedProfit / plan.ExpectedProfit, tolerance: 0.01);
    }
}
