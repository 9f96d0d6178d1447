using System.Net;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Plans.Limits;

/// <summary>Wherever a water value is shown, so is the limit that goes before it.</summary>
public class ReleaseLimitDisplayTests
{
    /// <summary>A lake with 50 hm³, which may not release below 90 at any time of the year.</summary>
    private static readonly string BannedLake = Servers.Cluster.QuickCase.ReplaceOnce(
        "initial: 50",
        "initial: 50, fillingRule: {level: 90}"
    );

    [Theory]
    [InlineData(90, "Forbidden")]
    [InlineData(20, "Free")]
    public async Task The_page_says_whether_a_lake_may_release(int ruleLevel, string verdict)
    {
        using var folder = new ScratchFolder();
        var casePath = Synthetic.Write(folder, BannedLake.ReplaceOnce("level: 90", $"level: {ruleLevel}"));
        await using var daemon = await DaemonProcess.StartAsync([casePath, "--data", folder.Path]);
        await daemon.WaitForTargetsAsync("plant", sequence: 1);

        var overview = await ReadPageAsync(daemon, "/");
        var planView = await ReadPageAsync(daemon, "/cases/plant");

        Assert.Contains($">{verdict}</b>", overview);
        Assert.Contains($"no release below {ruleLevel} hm3, because of fillingRule of reservoir 'lake'", overview);
        Assert.Contains("no release below", planView[planView.IndexOf("<figure", StringComparison.Ordinal)..]);
    }

    [Fact]
    public async Task Export_shows_the_limits_and_says_which_files_lack_them()
    {
        var output = await RunAsync("export", BannedLake);

        Assert.Contains("no release below", output);
        Assert.Contains("PyPSA's files do not hold them", output);
    }

    [Fact]
    public async Task Plan_qualifies_its_break_even_prices_and_names_the_water_left()
    {
        // Without inflow the lake stays below the rule's level, and its 50 hm³ count 150,000 each.
        var output = await RunAsync("plan", BannedLake.ReplaceOnce("inflow: river", "inflow: 0"));

        Assert.Contains("unless a release limit decides", output);
        Assert.Contains("besides 7,500,000 for the water left", output);
    }

    [Fact]
    public async Task Check_warns_of_a_penalty_without_its_limit()
    {
        var penalties = "penalties: {reservoirs: {lake: {fillingRule: 9000, minOutflow: 9000}}}\n";

        var output = await RunAsync("check", BannedLake + penalties);

        Assert.Contains("'lake' has a penalty for 'minOutflow', but no such limit.", output);
        Assert.DoesNotContain("'fillingRule'", output);
    }

    private static async Task<string> RunAsync(string command, string caseText)
    {
        using var folder = new ScratchFolder();
        var result = await Project.RunAsync(command, Synthetic.Write(folder, caseText));
        Assert.Equal(0, result.Code);
        return result.Output + result.Errors;
    }

    private static async Task<string> ReadPageAsync(DaemonProcess daemon, string path) =>
        WebUtility.HtmlDecode(await daemon.Http.GetStringAsync(path, TestContext.Current.CancellationToken));
}
