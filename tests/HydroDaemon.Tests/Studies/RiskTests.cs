using System.Text.RegularExpressions;
using HydroDaemon.Formats;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies;
using HydroDaemon.Reports;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Studies;

public class RiskTests
{
    // Abgottspon, table 3.1: 25,500 on the mean inflow and 26,000 with the tree. Knowing the inflow, 25,000 and 10 for each of 500 or 100 MWh.
    [Theory]
    [InlineData("dp")]
    [InlineData("extensive")]
    public async Task The_values_of_information_are_those_of_the_thesis(string method)
    {
        var information = (
            await Risk(Project.Reference("wet-or-dry.yaml"), "--weights", "0", "--method", method)
        ).Information;

        Assert.Equal(25_500, information.Deterministic, 0.1);
        Assert.Equal(500, information.StochasticSolution.Value, 0.1);
        Assert.Equal(28_000 - 26_000, information.PerfectInformation.Value, 0.1);
    }

    // Section 6.5: the best mean of the worst third costs some of the 1.89 million.
    [Fact]
    public async Task The_frontier_trades_the_mean_for_the_tail()
    {
        using var folder = new ScratchFolder();
        var report = await Risk(
            Project.Reference("reserve-example-worst-third.yaml"),
            "--weights",
            "0,0.5",
            "--out",
            folder.Path
        );

        Assert.Equal([0, 0.5, 1], report.Frontier.Select(point => point.Weight));
        Assert.Equal(1.89e6, report.Frontier[0].ExpectedProfit, 5e3);
        Assert.Equal(1_869_333.33, report.Frontier[2].ExpectedProfit, 1.0);
        Assert.True(report.Frontier[2].Cvar > report.Frontier[0].Cvar);
        Assert.True(
            report.Information
                is { StochasticSolution.Value: > 0, PerfectInformation.Value: > 0, DeterministicBreaches: > 0 }
        );
        Assert.Equal(2, Regex.Count(File.ReadAllText(folder["report.html"]), "<figure>"));
    }

    [Fact]
    public void On_a_lattice_foresight_earns_more_than_the_plan_and_the_mean_planner_no_more()
    {
        var file = Synthetic.File(Synthetic.Plant.Replace("stages: 14", "stages: 4"));
        var information = RiskStudy
            .Run(file.Case, Synthetic.Known(file, "2025-06-10"), [], 30, new SolveOptions(), () => { })
            .Information;

        Assert.True(information is { IsSampled: true, Scenarios: 30 });
        Assert.True(information.PerfectInformation.Value > information.PerfectInformation.Error);
        Assert.True(information.StochasticSolution.Value > -information.StochasticSolution.Error);
    }

    // With a lake of L that starts full: 25 L, and 10 for each of the 100 MWh that come for certain. The turbine takes 1,000 at most.
    [Fact]
    public async Task A_sweep_plans_every_combination_and_goes_on_past_one_that_has_no_plan()
    {
        var (code, output, _) = await Project.Run(
            "sweep",
            Project.Reference("wet-or-dry.yaml"),
            "--set",
            "zones.market.price[2]=25, 30",
            "--set",
            "reservoirs.lake.endMin=0,1000",
            "--set",
            "turbines.plant.maxMw=[1000, 0, 1000],[0, 0, 500]",
            "--set",
            "reservoirs.lake.inflow.scale=1",
            "--json"
        );
        var rows = Wire.Read<SweepDocument>(output).Rows;

        Assert.Equal(0, code);
        Assert.Equal(
            [26_000, 12_500, 1000, 0, 31_000, 15_000, 1000, 0],
            rows.Select(row => Math.Round(row.Figures["objective"]))
        );
        Assert.Equal("[0, 0, 500]", rows[1].Set["turbines.plant.maxMw"]);
        Assert.Contains(
            "infeasible",
            (
                await Project.Run(
                    "sweep",
                    Project.Reference("wet-or-dry.yaml"),
                    "--set",
                    "reservoirs.lake.minSpill=0,900"
                )
            ).Output
        );
    }

    [Theory]
    [InlineData("reservoirs.lake.maxx=1,2", "Did you mean 'max'")]
    [InlineData("reservoirs.lake.max=-1", "with reservoirs.lake.max=-1")]
    [InlineData("zones.market.price[3]=1", "a list of 3")]
    [InlineData("reservoirs.lake.max", "not a field with its values")]
    public async Task A_sweep_of_what_is_not_there_is_refused(string set, string cause)
    {
        var (code, _, errors) = await Project.Run("sweep", Project.Reference("wet-or-dry.yaml"), "--set", set);

        Assert.Equal(2, code);
        Assert.Contains(cause, errors);
    }

    private static async Task<RiskDocument> Risk(params string[] arguments) =>
        Wire.Read<RiskDocument>((await Project.Run(["risk", "--json", .. arguments])).Output);
}
