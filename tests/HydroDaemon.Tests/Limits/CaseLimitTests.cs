using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Reading;
using HydroDaemon.Tests.Rigs;
using HydroDaemon.Tests.Servers;

namespace HydroDaemon.Tests.Limits;

public class CaseLimitTests
{
    [Theory]
    [InlineData("merge of itself", "case.yaml:3: '&p' refers to itself")]
    [InlineData("list of itself", "'&l' refers to itself")]
    [InlineData("circle of two", "refers to itself")]
    [InlineData("key of itself", "a name is missing")]
    [InlineData("deep lists", "more than 64 deep")]
    [InlineData("deep JSON", "more than 64 deep")]
    [InlineData("deep blocks", "more than 64 deep")]
    [InlineData("deep aliases", "more than 64 deep")]
    [InlineData("deep path", "more than 64 parts")]
    [InlineData("nested merges", "more than 2,000,000 names and values")]
    [InlineData("long value", "more than 4,096 characters")]
    [InlineData("long list", "investment.rates: the list has more than 10,000 entries")]
    [InlineData("many assets", "pumps: there are more than 2,000 entries")]
    [InlineData("many variations", "each variation counts as a copy")]
    [InlineData("stages and blocks", "12,000,000 blocks")]
    [InlineData("branching", "more than 100,000 scenarios")]
    [InlineData("rounds", "more than 100,000 scenarios")]
    [InlineData("wide tree", "25,000 nodes")]
    [InlineData("paths", "730,600,000 values")]
    [InlineData("hourly paths", "2,000 paths of 89,280 hours")]
    [InlineData("states", "1,044,000 nodes")]
    public void A_case_that_explodes_is_refused_with_the_cause(string name, string cause)
    {
        var refusal = Assert.Throws<InputException>(() => Case.Parse(ExplodingCases.Create(name), "case.yaml"));

        Assert.Contains(cause, refusal.Message);
    }

    [Fact]
    public void Merges_and_aliases_within_the_limits_are_read()
    {
        const string Turbines =
            "{a: &a {from: lake, maxMw: *later}, b: &b {<<: *a}, c: {<<: [*b, *a], maxMw: &later 7}}";

        var planningCase = Case.Parse(
            ExplodingCases.Small.ReplaceOnce("{plant: {from: lake, maxMw: 5}}", Turbines),
            "case.yaml"
        );

        Assert.Equal(["a", "b", "c"], planningCase.Portfolio.Turbines.Select(turbine => turbine.Name));
    }

    [Fact]
    public void A_case_that_a_journal_holds_is_read_however_large_its_graph_is()
    {
        var planningCase = CaseReader.ReadStored(ExplodingCases.Create("branching"), "case.yaml");

        Assert.Equal(6, planningCase.Live.Scenarios.Branching!.Count);
    }

    [Fact]
    [Long]
    public async Task A_daemon_with_a_gigabyte_goes_on_when_its_case_is_edited_to_explode()
    {
        using var folder = new ScratchFolder();
        var path = Synthetic.Write(folder, Cluster.QuickCase);
        var memoryCap = new Dictionary<string, string> { ["DOTNET_GCHeapHardLimit"] = "0x40000000" };
        await using var daemon = await DaemonProcess.StartAsync([path, "--data", folder["data"]], memoryCap);
        var causes = new Dictionary<string, string>
        {
            ["merge of itself"] = "refers to itself",
            ["nested merges"] = "names and values",
            ["branching"] = "100,000 scenarios",
        };

        foreach (var (name, cause) in causes)
        {
            folder.Write("plant.yaml", ExplodingCases.Create(name));
            await Wait.UntilAsync(async () => (await ReadCaseAlertAsync(daemon)).Contains(cause), () => daemon.Log);
            Synthetic.Write(folder, Cluster.QuickCase);
            await Wait.UntilAsync(async () => await ReadCaseAlertAsync(daemon) == "", () => daemon.Log);
        }
    }

    private static async Task<string> ReadCaseAlertAsync(DaemonProcess daemon)
    {
        var alerts = await daemon.GetAlertsAsync("plant");
        return alerts.Find(alert => alert.Code == "case-invalid")?.Text ?? "";
    }
}
