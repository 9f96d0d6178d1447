using System.Text.RegularExpressions;
using HydroDaemon.Planning.Plans;

namespace HydroDaemon.Tests;

public class LayeringTests
{
    [Theory]
    [InlineData("HydroDaemon.Planning", "Cases Series Forecasting Scenarios Solvers Plans Bidding Studies Valuation")]
    [InlineData("HydroDaemon.Files", "Formats Tables Imports Exports Bids")]
    public void A_folder_uses_only_those_before_it(string project, string order)
    {
        var (layers, files) = (order.Split(' '), Sources(project).Where(file => file.Folder.Length > 0).ToList());
        Assert.Equal(layers.Order(), files.Select(file => file.Folder).Distinct().Order());
        Assert.All(files, file =>
        {
            var later = string.Join('|', layers.SkipWhile(layer => layer != file.Folder).Skip(1).Append("NoSuchLayer"));
            Assert.DoesNotMatch($@"{project}\.({later})[.;]|new ({later})\.[A-Z]", file.Text);
        });
    }

    [Fact]
    public void The_core_has_no_clock_console_file_or_unseeded_randomness() =>
        Assert.All(Sources("HydroDaemon.Planning"), file =>
            Assert.DoesNotMatch(
                @"\b(SystemClock|DateTime(Offset)?\.(Utc)?Now|Console\.|File\.(Read|Write|Open)|Random\.Shared|new Random\(\)|Guid\.)",
                file.Text
            )
        );

    [Fact]
    public void MassTransit_stays_inside_Messaging() =>
        Assert.Equal(
            ["Messaging"],
            Sources("HydroDaemon.Service")
                .Where(file => file.Text.Contains("using MassTransit"))
                .Select(file => file.Folder)
                .Distinct()
        );

    [Fact]
    public void The_core_shows_a_case_a_planner_and_a_plan() =>
        Assert.Equal(
            ["Case", "InfeasibleException", "InputException", "Plan", "Planner", "StageOffer", "StageTarget"],
            typeof(Planner).Assembly.GetExportedTypes().Select(type => type.Name).Order(StringComparer.Ordinal)
        );

    private static IEnumerable<(string Folder, string Text)> Sources(string project)
    {
        var root = Project.File($"src/{project}");
        return Directory
            .EnumerateFiles(root, "*.cs", SearchOption.AllDirectories)
            .Select(path =>
                (
                    Folder: Regex.Match(Path.GetRelativePath(root, path), @"^\w+(?=[/\\])").Value,
                    Text: File.ReadAllText(path)
                )
            )
            .Where(file => file.Folder is not ("bin" or "obj"));
    }
}
