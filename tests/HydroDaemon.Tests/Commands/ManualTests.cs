using System.Text.RegularExpressions;
using HydroDaemon.Commands;
using HydroDaemon.Imports;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Commands;

/// <summary>The commands that the manual shows.</summary>
public class ManualTests
{
    [Fact]
    public void Each_is_well_formed_and_each_command_has_an_example()
    {
        var root = CommandLine.Root(new Terminal(TextWriter.Null, TextWriter.Null));
        var examples = root.Subcommands.Select(command => Regex.Match(command.Description!, $"Example: ({command.Name} .*)").Groups[1].Value).ToList();
        Assert.DoesNotContain("", examples);
        var shown = Directory.GetFiles(Project.File("docs"), "*.md").Append(Project.File("README.md")).SelectMany(Commands).Concat(examples).ToList();
        Assert.True(shown.Count > 40);
        Assert.All(shown, line =>
        {
            Assert.Empty(root.Parse(Regex.Replace(line, @"\s+[>#|].*", "")).Errors);
            Assert.All(Regex.Matches(line, @"config/\S+"), file => Assert.True(File.Exists(Project.File(file.Value))));
        });
    }

    [Fact]
    public async Task A_newcomer_gets_from_two_files_to_a_plan_a_bid_and_a_running_daemon()
    {
        using var folder = new ScratchFolder();
        Synthetic.Write(folder, "", "unused.yaml");
        File.Move(folder["spot.csv"], folder["prices.csv"]);
        File.Move(folder["river.csv"], folder["inflows.csv"]);
        var steps = Commands(Project.File("docs/start.md"))
            .Select(line => line.Split(' ').Select((word, i) => word.Contains('.') || (i > 0 && word == "bid") ? folder[word] : word).ToArray()).ToList();
        foreach (var step in steps.SkipLast(1))
        {
            var (code, _, errors) = await Project.Run(step);
            Assert.True(code == 0, $"{step[0]}: {errors}");
        }

        Assert.Contains(Directory.GetFiles(folder["bid"]), file => file.EndsWith(".xlsx", StringComparison.Ordinal));
        Assert.Equal(["run", folder["plant.yaml"]], steps[^1]);
        await using var daemon = new DaemonProcess([folder["plant.yaml"]], new Dictionary<string, string> { ["HYDRODAEMON_DATA"] = folder["data"] });
        await daemon.Ready();
        Assert.True(await daemon.IsReady());
    }

    [Fact]
    public async Task Init_keeps_an_existing_file_and_odd_names_and_says_what_is_missing()
    {
        using var folder = new ScratchFolder();
        string[] init = ["init", folder["l'Eau: #1.yaml"], "--max", "10", "--max-mw", "5"];
        Assert.Contains("--kwh-per-m3 is missing", (await Project.Run(init)).Errors);
        Assert.Equal(0, (await Project.Run([.. init, "--kwh-per-m3", "1.5", "--currency", "chf"])).Code);
        Assert.Contains("exists", (await Project.Run([.. init, "--kwh-per-m3", "9"])).Errors);
        var planned = CaseFile.Load(init[1]).Case;
        Assert.Equal(("l'Eau: #1", "CHF", 1500), (planned.Name, planned.Currency, Math.Round(planned.Portfolio.MwhPerUnit()[0])));
    }

    private static IEnumerable<string> Commands(string page) =>
        Regex.Matches(File.ReadAllText(page).Replace("\\\n", ""), "^hydrodaemon (.*)", RegexOptions.Multiline).Select(line => line.Groups[1].Value);
}
