using System.Text;
using System.Text.Json.Nodes;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Commands;

public class CheckCommandTests
{
    [Theory]
    [InlineData(1252, "Löntsch", "'Löntsch' is a valid")]
    [InlineData(1251, "Чаира", "case.yaml:1: the encoding of this text is unclear")]
    public async Task A_case_in_a_code_page_is_read_or_refused_and_never_misread(
        int codePage,
        string name,
        string expected
    )
    {
        using var folder = new ScratchFolder();
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage)!;
        var text = Synthetic.Plant.ReplaceOnce("name: plant", $"name: {name}");
        File.WriteAllBytes(folder["case.yaml"], encoding.GetBytes(text));

        var result = await Project.RunAsync("check", folder["case.yaml"]);

        Assert.Contains(expected, result.Output + result.Errors);
    }

    [Fact]
    public async Task Check_reports_on_the_data()
    {
        using var folder = new ScratchFolder();
        folder.Write("river.csv", "day,flow\n2025-01-01,1\n2025-01-02,\n2025-01-03,2\n2025-01-04,6\n");

        var result = await Project.RunAsync("check", Synthetic.Write(folder, Synthetic.Plant), "--json");

        var report = JsonNode.Parse(result.Output)!;
        var river = report["series"]![1]!;
        Assert.Equal(3, (int)river["count"]!);
        Assert.Equal(0.75, (double)river["coverage"]!);
        Assert.Equal(3, (double)river["mean"]!);
        var warnings = report["warnings"]!.AsArray().GetValues<string>().ToList();
        Assert.Contains("'river' covers less than a year, too little for a seasonal pattern.", warnings);
        Assert.Contains("'river' has gaps over 25 % of its time.", warnings);
    }

    [Theory]
    [InlineData("max: 100,", "max: 100000000,", "'lake' holds more than any reservoir on earth.")]
    [InlineData("kwhPerM3: 2", "kwhPerM3: 840", "'lake' yields 840 kWh from a m³.")]
    public async Task Check_warns_of_a_figure_in_the_wrong_unit(string right, string wrong, string warning)
    {
        using var folder = new ScratchFolder();
        var path = folder.Write("plant.yaml", Synthetic.Plant.ReplaceOnce(right, wrong));

        var result = await Project.RunAsync("check", path);

        Assert.Equal(0, result.Code);
        Assert.Contains($"Warning: {warning}", result.Output);
    }
}
