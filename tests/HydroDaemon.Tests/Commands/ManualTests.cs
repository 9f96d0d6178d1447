using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using HydroDaemon.Commands;
using HydroDaemon.Files.Imports;
using HydroDaemon.Tests.Rigs;
using HydroDaemon.Tests.Servers;

namespace HydroDaemon.Tests.Commands;

/// <summary>The commands that the manual shows.</summary>
public class ManualTests
{
    // What a small synthetic plant puts in the place of the manual's years, files and sizes.
    private static readonly (string Shown, string Run)[] StandIns =
    [
        ("2016-05-01", "2025-12-08"),
        ("2020-05-01", "2025-12-15"),
        ("2021-01-01", "2026-01-01"),
        ("--hourly 100", "--hourly 2"),
        ("2026-03-09", $"{DateTime.UtcNow.AddDays(9):yyyy-MM-dd}"),
        ("/var/lib/hydrodaemon", "data"),
        ("[EARLIER]", ""),
        ("DIR", "data"),
    ];

    public static TheoryData<string> Examples =>
        [.. Directory.GetFiles(Project.File("config"), "*.yaml").Select(path => Path.GetFileName(path))];

    public static TheoryData<string> FirstPages =>
        ["README.md", new TheoryDataRow<string>("docs/start.md").MarkedLong()];

    [Fact]
    public void Each_command_has_a_well_formed_example()
    {
        var root = CommandLine.CreateRootCommand(new Terminal(TextWriter.Null, TextWriter.Null));
        Assert.All(root.Subcommands, command =>
        {
            var example = Regex.Match(command.Description!, $"Example: ({command.Name} [^>]*)");
            Assert.True(example.Success);
            Assert.Empty(root.Parse(example.Groups[1].Value).Errors);
        });
    }

    [Theory]
    [MemberData(nameof(Examples))]
    public async Task Each_example_case_is_planned(string name)
    {
        using var folder = new ScratchFolder();
        var path = folder.Write(name, Shrunk(File.ReadAllText(Project.File($"config/{name}"))));
        string[] history = Regex.IsMatch(File.ReadAllText(path), "^series:", RegexOptions.Multiline)
            ? ["--synthetic"]
            : [];
        var (code, output, errors) = await Project.Run(["plan", path, "--json", .. history]);

        Assert.True(code == 0, errors);
        Assert.NotEqual(0, (double)JsonNode.Parse(output)!["objective"]!);
    }

    [Theory]
    [MemberData(nameof(FirstPages))]
    public async Task A_newcomer_gets_from_two_files_to_a_plan_a_bid_and_a_running_daemon(string page)
    {
        using var folder = await Desk();
        var steps = Commands(Project.File(page)).ToList();
        foreach (var step in steps.SkipLast(1))
        {
            await Run(step, folder);
        }

        Assert.Contains(Directory.GetFiles(folder["bid"]), file => file.EndsWith(".xlsx", StringComparison.Ordinal));
        await using var daemon = await Start(steps[^1], folder);
        Assert.Equal("lake", (await daemon.Targets("plant", 1)).Reservoirs[0].Name);
    }

    [Fact]
    [Needs(Prerequisite.Curl)]
    [Long]
    public async Task Every_other_command_of_the_manual_runs()
    {
        using var folder = await Desk();
        Synthetic.Write(folder, Cluster.Quick + Synthetic.Reserve);
        Synthetic.Write(folder, Cluster.Quick.Replace("name: plant", "name: demo"), "other-plant.yaml");
        var lines = Directory
            .GetFiles(Project.File("docs"), "*.md")
            .Where(page => Path.GetFileName(page) != "start.md")
            .SelectMany(Commands)
            .ToList();
        var start = Assert.Single(lines, line => line.StartsWith("hydrodaemon run", StringComparison.Ordinal));
        await using var daemon = await Start(start, folder);
        await daemon.Targets("plant", 1);
        await daemon.Post("replan-request", """{"id": "again", "case": "plant"}""");
        var plan = (await daemon.Targets("plant", 2)).PlanId;

        Assert.True(lines.Count > 10);
        foreach (var line in lines.Except([start]))
        {
            await Run(
                line.Replace("http://127.0.0.1:5080", $"{daemon.Http.BaseAddress}".TrimEnd('/')).Replace("PLAN", plan),
                folder
            );
        }
    }

    [Fact]
    public async Task Init_keeps_an_existing_file_and_odd_names_and_says_what_is_missing()
    {
        using var folder = new ScratchFolder();
        string[] init = ["init", folder["l'Eau: #1.yaml"], "--max", "10", "--max-mw", "5"];
        Assert.Contains("--kwh-per-m3 is missing", (await Project.Run(init)).Errors);
        Assert.Equal(0, (await Project.Run([.. init, "--kwh-per-m3", "1.5", "--currency", "chf"])).Code);
        Assert.Contains("exists", (await Project.Run([.. init, "--kwh-per-m3", "9"])).Errors);
        var planningCase = CaseFile.Load(init[1]).Case;
        Assert.Equal(
            ("l'Eau: #1", "CHF", 1500),
            (planningCase.Name, planningCase.Currency, Math.Round(planningCase.Portfolio.ComputeEnergyEquivalents()[0]))
        );
    }

    [Theory]
    [InlineData("time,Lonza m3/s,Saltina m3/s\n2025-01-01,1,2\n2025-01-02,1,2", "Name one with --inflow-column")]
    [InlineData("time,EUR/MWh\n2025-01-01,1\n2025-01-02,1", "Nothing was written")]
    public async Task Init_leaves_nothing_behind_if_a_file_does_not_fit(string inflows, string cause)
    {
        using var folder = new ScratchFolder();
        var (code, _, errors) = await Project.Run(
            "init",
            folder["a.yaml"],
            "--max",
            "9",
            "--max-mw",
            "5",
            "--kwh-per-m3",
            "1",
            "--inflows",
            folder.Write("in.csv", inflows)
        );

        Assert.Equal((2, false), (code, File.Exists(folder["a.yaml"])));
        Assert.Contains(cause, errors);
    }

    [Theory]
    [InlineData("chek a.yaml", "Did you mean 'check'?")]
    [InlineData("plan", "CASE is missing")]
    [InlineData("init --max 9 --max-mw 5 --kwh-per-m3 840", "from 0.001 to 10, but")]
    [InlineData("init --max 9 --max-mw 5 --kwh-per-m3 1 --time-zone Zurich", "Did you mean 'Europe/Zurich'?")]
    public async Task A_slip_on_the_command_line_is_named(string line, string cause) =>
        Assert.Contains(cause, (await Project.Run(line.Split(' '))).Errors);

    private static IEnumerable<string> Commands(string page) =>
        Regex
            .Matches(File.ReadAllText(page).Replace("\\\n", ""), "^(hydrodaemon|curl) [^#\n]*", RegexOptions.Multiline)
            .Select(line => line.Value);

    private static string Shrunk(string text) =>
        Regex
            .Replace(text, @"stages: \d+", "stages: 3")
            .Replace("paths: 1000", "paths: 100")
            .Replace("nodes: 30", "nodes: 3");

    /// <summary>A folder with the files that the manual names.</summary>
    private static async Task<ScratchFolder> Desk()
    {
        var folder = new ScratchFolder();
        Synthetic.Write(folder, "", "unused.yaml");
        foreach (
            var (name, series, column) in ((string, string, string)[])
                [("prices", "spot", "Schweiz"), ("inflows", "river", "Zufluss")]
        )
        {
            var rows = File.ReadAllLines(
                folder.Write($"{name}.csv", File.ReadAllText(folder[$"{series}.csv"]).Replace("value", column))
            );
            await using var file = File.Create(folder[$"{name}.xlsx"]);
            await using var book = await SpreadCheetah.Spreadsheet.CreateNewAsync(file);
            await book.StartWorksheetAsync(name);
            foreach (var cells in rows.Select(row => row.Split(',')))
            {
                await book.AddRowAsync(
                    Array.ConvertAll(cells, cell =>
                        double.TryParse(cell, CultureInfo.InvariantCulture, out var number)
                            ? new SpreadCheetah.DataCell(number)
                            : new SpreadCheetah.DataCell(cell)
                    )
                );
            }

            await book.FinishAsync();
        }

        Directory.CreateDirectory(folder["config"]);
        Array.ForEach(Directory.GetFiles(Project.File("config")), path =>
            folder.Write($"config/{Path.GetFileName(path)}", Shrunk(File.ReadAllText(path)))
        );
        return folder;
    }

    /// <summary>The arguments as they would be understood from within the folder.</summary>
    private static string[] Arguments(string line, ScratchFolder folder)
    {
        var words = StandIns
            .Aggregate(line, (text, one) => text.Replace(one.Shown, one.Run))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return
        [
            .. words
                .Skip(1)
                .Select(
                    (word, before) =>
                        words[before] is "--out" or "--data" || Path.GetExtension(word) is ".yaml" or ".csv" or ".xlsx"
                            ? folder[word]
                            : word
                ),
        ];
    }

    private static Task<DaemonProcess> Start(string line, ScratchFolder folder)
    {
        Assert.StartsWith("hydrodaemon run ", line);
        return DaemonProcess.Start(
            Arguments(line, folder)[1..],
            new Dictionary<string, string> { ["HYDRODAEMON_DATA"] = folder["data"] }
        );
    }

    private static async Task Run(string line, ScratchFolder folder)
    {
        if (line.StartsWith("curl", StringComparison.Ordinal))
        {
            Prerequisites.AssertDeclared(Prerequisite.Curl);
            await Shell.Run("bash", "-c", $"cd '{folder.Path}' && {line} --fail-with-body --silent --noproxy '*'");
            return;
        }

        var (code, _, errors) = await Project.Run(Arguments(line, folder));
        Assert.True(code == 0, $"{line}: {errors}");
    }
}
