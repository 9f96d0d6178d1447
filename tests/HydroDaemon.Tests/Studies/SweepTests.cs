using HydroDaemon.Files.Formats;
using HydroDaemon.Web.Reports.Sweeps;

namespace HydroDaemon.Tests.Studies;

/// <summary>
/// A sweep plans a case for every combination of some values. In this case a full lake of 1,000 MWh can be sold at 10
/// in the first hour or at 25 in the third, and at least 100 MWh flow in between.
/// </summary>
public class SweepTests
{
    private static readonly string WetOrDry = Project.Reference("wet-or-dry.yaml");

    [Fact]
    public async Task A_sweep_plans_every_combination()
    {
        string[] lastPrices = ["--set", "zones.market.price[2]=25, 30"];
        string[] endMinimums = ["--set", "reservoirs.lake.endMin=0,1000"];
        string[] capacities = ["--set", "turbines.plant.maxMw=[1000, 0, 1000],[0, 0, 500]"];
        string[] singleScale = ["--set", "reservoirs.lake.inflow.scale=1"];

        var result = await Project.RunAsync([
            "sweep",
            WetOrDry,
            .. lastPrices,
            .. endMinimums,
            .. capacities,
            .. singleScale,
            "--json",
        ]);

        // The last field changes fastest. The first turbine sells the sure 100 MWh in the first hour, and the second
        // cannot run then. A lake that must end full leaves nothing to sell in the third hour.
        const double FirstHour = 10 * 100;
        double[] objectivesAt25 = [FirstHour + (25 * 1000), 25 * 500, FirstHour, 0];
        double[] objectivesAt30 = [FirstHour + (30 * 1000), 30 * 500, FirstHour, 0];
        Assert.Equal(0, result.Code);
        var rows = WireJson.Read<SweepDocument>(result.Output).Rows;
        Assert.Equal([.. objectivesAt25, .. objectivesAt30], rows.Select(row => Math.Round(row.Figures["objective"])));
        Assert.Equal("[0, 0, 500]", rows[1].Set["turbines.plant.maxMw"]);
    }

    [Fact]
    public async Task A_sweep_reports_a_combination_that_has_no_plan()
    {
        // The lake cannot spill 900 MWh in each of three hours.
        var result = await Project.RunAsync("sweep", WetOrDry, "--set", "reservoirs.lake.minSpill=0,900");

        Assert.Contains("infeasible", result.Output);
    }

    [Theory]
    [InlineData("reservoirs.lake.maxx=1,2", "Did you mean 'max'")]
    [InlineData("reservoirs.lake.max=-1", "with reservoirs.lake.max=-1")]
    [InlineData("zones.market.price[3]=1", "a list of 3")]
    [InlineData("reservoirs.lake.max", "not a field with its values")]
    public async Task A_sweep_of_what_is_not_there_is_refused(string setting, string cause)
    {
        const int BadInputExitCode = 2;

        var result = await Project.RunAsync("sweep", WetOrDry, "--set", setting);

        Assert.Equal(BadInputExitCode, result.Code);
        Assert.Contains(cause, result.Errors);
    }
}
