using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using HydroDaemon.Commands;
using HydroDaemon.Tests.Rigs;
using HydroDaemon.Tests.Servers;

namespace HydroDaemon.Tests.Commands;

/// <summary>Runs the commands and the example cases that the manual shows.</summary>
public class ManualTests
{
    public static TheoryData<string> ExampleCases =>
        [.. Directory.GetFiles(Project.File("config"), "*.yaml").Select(path => Path.GetFileName(path))];

    public static TheoryData<string> FirstPages =>
        ["README.md", new TheoryDataRow<string>("docs/start.md").MarkedLong()];

    [Fact]
    public void Each_command_has_a_well_formed_example()
    {
        var root = CommandLine.CreateRootCommand(new Terminal(TextWriter.Null, TextWriter.Null));

        Assert.All(root.Subcommands, command =>
        {
            // What follows a '>' is for the shell.
            var example = Regex.Match(command.Description!, $"Example: ({command.Name} [^>]*)");
            Assert.True(example.Success);
            Assert.Empty(root.Parse(example.Groups[1].Value).Errors);
        });
    }

    [Theory]
    [MemberData(nameof(ExampleCases))]
    public async Task Each_example_case_is_planned(string name)
    {
        using var folder = new ScratchFolder();
        var text = ManualFolder.ShrinkCase(File.ReadAllText(Project.File($"config/{name}")));
        var hasSeries = Regex.IsMatch(text, "^series:", RegexOptions.Multiline);
        string[] historyOptions = hasSeries ? ["--synthetic"] : [];

        var result = await Project.RunAsync(["plan", folder.Write(name, text), "--json", .. historyOptions]);

        Assert.True(result.Code == 0, result.Errors);
        Assert.NotEqual(0, (double)JsonNode.Parse(result.Output)!["objective"]!);
    }

    [Fact]
    public async Task Descent_accepts_its_example_and_agrees_with_the_linear_program()
    {
        var byDescent = await PlanObjectiveAsync("config/nowak-storage.yaml", "descent");
        var byLinearProgram = await PlanObjectiveAsync("config/nowak-storage.yaml", "extensive");

        Assert.Equal(byLinearProgram, byDescent, tolerance: 0.01);
    }

    [Theory]
    [MemberData(nameof(FirstPages))]
    public async Task A_newcomer_gets_from_two_files_to_a_plan_a_bid_and_a_running_daemon(string page)
    {
        using var folder = new ScratchFolder();
        var manual = new ManualFolder(folder);
        await manual.WriteFilesAsync();
        var steps = ReadCommandLines(Project.File(page)).ToList();

        foreach (var step in steps.SkipLast(1))
        {
            await manual.RunAsync(step);
        }

        Assert.Contains(Directory.GetFiles(folder["bid"]), file => file.EndsWith(".xlsx", StringComparison.Ordinal));

        await using var daemon = await manual.StartDaemonAsync(steps[^1]);
        var targets = await daemon.WaitForTargetsAsync("plant", 1);
        Assert.Equal("lake", targets.Reservoirs[0].Name);
    }

    [Fact]
    [Needs(Prerequisite.Curl)]
    [Long]
    public async Task Every_other_command_of_the_manual_runs()
    {
        using var folder = new ScratchFolder();
        var manual = new ManualFolder(folder);
        await manual.WriteFilesAsync();
        Synthetic.Write(folder, Cluster.QuickCase + Synthetic.Reserve);
        Synthetic.Write(folder, Cluster.QuickCase.ReplaceOnce("name: plant", "name: demo"), "other-plant.yaml");

        var pages = Directory.GetFiles(Project.File("docs"), "*.md");
        var lines = pages.Where(page => Path.GetFileName(page) != "start.md").SelectMany(ReadCommandLines).ToList();
        Assert.True(lines.Count > 10);

        var runLine = Assert.Single(lines, line => line.StartsWith("hydrodaemon run", StringComparison.Ordinal));
        await using var daemon = await manual.StartDaemonAsync(runLine);
        var address = daemon.Http.BaseAddress!.GetLeftPart(UriPartial.Authority);
        var planId = await RequestSecondPlanAsync(daemon);

        foreach (var line in lines.Except([runLine]))
        {
            await manual.RunAsync(line.Replace("http://127.0.0.1:5080", address).Replace("PLAN", planId));
        }
    }

    private static async Task<double> PlanObjectiveAsync(string example, string method)
    {
        var result = await Project.RunAsync(["plan", Project.File(example), "--json", "--method", method]);
        Assert.True(result.Code == 0, result.Errors);
        return (double)JsonNode.Parse(result.Output)!["objective"]!;
    }

    /// <summary>Returns the id of a plan that has one before it, as <c>why</c> needs.</summary>
    private static async Task<string> RequestSecondPlanAsync(DaemonProcess daemon)
    {
        await daemon.WaitForTargetsAsync("plant", 1);
        await daemon.PostMessageAsync("replan-request", """{"id": "again", "case": "plant"}""");
        var targets = await daemon.WaitForTargetsAsync("plant", 2);
        return targets.PlanId;
    }

    /// <summary>Reads a page's lines that call <c>hydrodaemon</c> or <c>curl</c>, without their comments.</summary>
    private static IEnumerable<string> ReadCommandLines(string page)
    {
        var textWithLinesJoined = File.ReadAllText(page).Replace("\\\n", "");
        var matches = Regex.Matches(textWithLinesJoined, "^(hydrodaemon|curl) [^#\n]*", RegexOptions.Multiline);
        return matches.Select(match => match.Value);
    }
}
