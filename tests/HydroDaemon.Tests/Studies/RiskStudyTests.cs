using System.Text.RegularExpressions;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies;
using HydroDaemon.Tests.Rigs;
using HydroDaemon.Web.Reports.Risk;

namespace HydroDaemon.Tests.Studies;

/// <summary>The risk study gives the values of information, and the frontier between mean profit and CVaR.</summary>
public class RiskStudyTests
{
    // This is table 3.1 of Abgottspon's thesis. A full lake of 1,000 MWh can be sold at 10 now or at 25 later, and in
    // between 500 or 100 MWh flow in. What does not fit into the lake is lost.
    [Theory]
    [InlineData("dp")]
    [InlineData("extensive")]
    public async Task The_values_of_information_are_those_of_the_thesis(string method)
    {
        var report = await RunRiskCommand(Project.Reference("wet-or-dry.yaml"), "--weights", "0", "--method", method);

        // Planning on the mean inflow sells 300 MWh now, and then has 1,000 or 800. The stochastic plan sells only the
        // 100 MWh that are sure to come back. With foresight, just the coming inflow is sold now.
        const double OnMeanInflow = (10 * 300) + (25 * (1000 + 800) / 2);
        const double Stochastic = (10 * 100) + (25 * 1000);
        const double WithForesight = (10 * (500 + 100) / 2) + (25 * 1000);
        var information = report.Information;
        Assert.Equal(OnMeanInflow, information.Deterministic, tolerance: 0.1);
        Assert.Equal(Stochastic - OnMeanInflow, information.StochasticSolution.Value, tolerance: 0.1);
        Assert.Equal(WithForesight - Stochastic, information.PerfectInformation.Value, tolerance: 0.1);
    }

    // This is section 6.5 of the thesis, where the risk-neutral plan expects 1.89 million. The plan with the best mean
    // of the worst third gives up some of that. Its expected profit is the known result of the reference case.
    [Fact]
    public async Task The_frontier_trades_the_mean_for_the_tail()
    {
        using var folder = new ScratchFolder();
        var casePath = Project.Reference("reserve-example-worst-third.yaml");

        var report = await RunRiskCommand(casePath, "--weights", "0,0.5", "--out", folder.Path);

        // The case's own weight of 1 is added to those that were asked for.
        Assert.Equal([0, 0.5, 1], report.Frontier.Select(point => point.Weight));
        var riskNeutral = report.Frontier[0];
        var pureCvar = report.Frontier[2];
        Assert.Equal(1.89e6, riskNeutral.ExpectedProfit, tolerance: 5e3);
        Assert.Equal(1_869_333.33, pureCvar.ExpectedProfit, tolerance: 1.0);
        Assert.True(pureCvar.Cvar > riskNeutral.Cvar);

        // Planning on the mean inflow sells reserve that the water cannot hold in a dry scenario.
        Assert.True(report.Information.DeterministicBreaches > 0);
        Assert.True(report.Information.StochasticSolution.Value > 0);
        Assert.True(report.Information.PerfectInformation.Value > 0);

        var chartCount = Regex.Count(File.ReadAllText(folder["report.html"]), "<figure>");
        Assert.Equal(2, chartCount);
    }

    [Fact]
    public void On_a_lattice_foresight_earns_more_than_the_plan_and_planning_on_the_mean_no_more()
    {
        var file = Synthetic.File(Synthetic.Plant.ReplaceOnce("stages: 14", "stages: 4"));
        var inputs = Synthetic.Known(file, "2025-06-10");

        var study = RiskStudy.Run(file.Case, inputs, weights: [], scenarios: 30, new SolveOptions(), () => { });

        var information = study.Information;
        Assert.True(information.IsSampled);
        Assert.Equal(30, information.Scenarios);

        // Both values are estimates, so each is judged against its sampling error.
        var evpi = information.PerfectInformation;
        var vss = information.StochasticSolution;
        Assert.True(evpi.Value > evpi.Error, $"The EVPI is {evpi}.");
        Assert.True(vss.Value > -vss.Error, $"The VSS is {vss}.");
    }

    private static async Task<RiskDocument> RunRiskCommand(params string[] arguments)
    {
        var result = await Project.RunAsync(["risk", "--json", .. arguments]);
        return WireJson.Read<RiskDocument>(result.Output);
    }
}
