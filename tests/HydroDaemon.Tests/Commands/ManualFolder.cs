using System.Globalization;
using System.Text.RegularExpressions;
using HydroDaemon.Tests.Rigs;
using SpreadCheetah;

namespace HydroDaemon.Tests.Commands;

/// <summary>
/// Runs the manual's command lines in a folder that has small stand-ins for the files that they name.
/// </summary>
internal sealed class ManualFolder(ScratchFolder folder)
{
    // What a small synthetic plant puts in the place of the manual's years, folders and sizes.
    private static readonly Dictionary<string, string> StandIns = new()
    {
        ["2016-05-01"] = "2025-12-08",
        ["2020-05-01"] = "2025-12-15",
        ["2021-01-01"] = "2026-01-01",
        ["--hourly 100"] = "--hourly 2",
        ["2026-03-09"] = $"{DateTime.UtcNow.AddDays(9):yyyy-MM-dd}",
        ["/var/lib/hydrodaemon"] = "data",
        ["[EARLIER]"] = "",
        ["DIR"] = "data",
    };

    /// <summary>Cuts an example case down to a size that is planned in a moment.</summary>
    public static string ShrinkCase(string text) =>
        Regex
            .Replace(text, @"stages: \d+", "stages: 3")
            .Replace("paths: 1000", "paths: 100")
            .Replace("nodes: 30", "nodes: 3");

    /// <summary>Writes prices and inflows, both as CSV and as workbooks, and the example cases.</summary>
    public async Task WriteFilesAsync()
    {
        // Writing any case puts the synthetic series beside it.
        Synthetic.Write(folder, "", "unused.yaml");
        await CopySeriesAsync("spot", fileName: "prices", column: "Schweiz");
        await CopySeriesAsync("river", fileName: "inflows", column: "Zufluss");

        Directory.CreateDirectory(folder["config"]);
        foreach (var path in Directory.GetFiles(Project.File("config")))
        {
            folder.Write($"config/{Path.GetFileName(path)}", ShrinkCase(File.ReadAllText(path)));
        }
    }

    /// <summary>Runs a line that starts with <c>hydrodaemon</c> or <c>curl</c>, and asserts that it succeeds.</summary>
    public async Task RunAsync(string line)
    {
        if (line.StartsWith("curl", StringComparison.Ordinal))
        {
            Prerequisites.AssertDeclared(Prerequisite.Curl);
            await Shell.RunAsync("bash", "-c", $"cd '{folder.Path}' && {line} --fail-with-body --silent --noproxy '*'");
            return;
        }

        var result = await Project.RunAsync(ToArguments(line));
        Assert.True(result.Code == 0, $"{line}: {result.Errors}");
    }

    public Task<DaemonProcess> StartDaemonAsync(string line)
    {
        Assert.StartsWith("hydrodaemon run ", line);
        var argumentsOfRun = ToArguments(line)[1..];
        var environment = new Dictionary<string, string> { ["HYDRODAEMON_DATA"] = folder["data"] };
        return DaemonProcess.StartAsync(argumentsOfRun, environment);
    }

    private static DataCell ToCell(string text) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out var number) ? new DataCell(number) : new DataCell(text);

    private async Task CopySeriesAsync(string series, string fileName, string column)
    {
        var csv = File.ReadAllText(folder[$"{series}.csv"]).Replace("value", column);
        var csvPath = folder.Write($"{fileName}.csv", csv);

        await using var file = File.Create(folder[$"{fileName}.xlsx"]);
        await using var workbook = await Spreadsheet.CreateNewAsync(file);
        await workbook.StartWorksheetAsync(fileName);
        foreach (var row in File.ReadLines(csvPath))
        {
            await workbook.AddRowAsync(Array.ConvertAll(row.Split(','), ToCell));
        }

        await workbook.FinishAsync();
    }

    /// <summary>Returns the words after the program's name, with each path made to point into the folder.</summary>
    private string[] ToArguments(string line)
    {
        foreach (var (shown, standIn) in StandIns)
        {
            line = line.Replace(shown, standIn);
        }

        var words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var arguments = new List<string>();
        for (var i = 1; i < words.Length; i++)
        {
            var isFolder = words[i - 1] is "--out" or "--data";
            var isFile = Path.GetExtension(words[i]) is ".yaml" or ".csv" or ".xlsx";
            arguments.Add(isFolder || isFile ? folder[words[i]] : words[i]);
        }

        return [.. arguments];
    }
}
