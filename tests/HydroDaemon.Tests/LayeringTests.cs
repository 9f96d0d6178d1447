using System.Reflection;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;

namespace HydroDaemon.Tests;

/// <summary>What may touch what. The orders are those of the tables in docs/architecture.md.</summary>
public class LayeringTests
{
    private static readonly string[] Projects =
    [
        "HydroDaemon.Contracts",
        "HydroDaemon.Planning",
        "HydroDaemon.Files",
        "HydroDaemon.Service",
        "HydroDaemon.Web",
        "HydroDaemon",
    ];

    [Fact]
    public void A_project_references_only_those_before_it()
    {
        var projectFolders = Directory.GetDirectories(Project.File("src")).Select(Path.GetFileName);
        Assert.Equal(Projects.Order(), projectFolders.Order());

        foreach (var (index, project) in Projects.Index())
        {
            var references = ReadProjectReferences(project);
            Assert.Subset(Projects.Take(index).ToHashSet(), references);
        }
    }

    [Theory]
    [InlineData("HydroDaemon.Planning", "Cases Series Forecasting Scenarios Solvers Plans Bidding Studies Valuation")]
    [InlineData("HydroDaemon.Files", "Formats Tables Imports Checks Templates Exports Bids")]
    [InlineData(
        "HydroDaemon.Service",
        "Telemetry Messaging Storage Projection Ingestion Alerts Replanning Questions Hosting"
    )]
    [InlineData("HydroDaemon.Web", "Components Reports Api Page")]
    [InlineData("HydroDaemon", "Demo Commands")]
    public void A_folder_uses_only_those_before_it(string project, string order)
    {
        var folders = order.Split(' ');
        var sources = ReadSources(project).Where(source => source.Folder.Length > 0).ToList();
        Assert.Equal(folders.Order(), sources.Select(source => source.Folder).Distinct().Order());

        foreach (var source in sources)
        {
            var laterFolders = folders.SkipWhile(folder => folder != source.Folder).Skip(1);
            var forbidden = laterFolders.Select(later => $@"{project}\.{later}\b|new {later}\.[A-Z]");
            Assert.All(forbidden, pattern =>
                Assert.False(Regex.IsMatch(source.Text, pattern), $"{source.Path}: {pattern}")
            );
        }
    }

    [Fact]
    public void The_core_has_no_clock_console_file_or_unseeded_randomness()
    {
        const string Impurity =
            @"\b(SystemClock|DateTime(Offset)?\.(Utc)?Now|Console\.|File\.(Read|Write|Open)|Random\.Shared|new Random\(\)|Guid\.)";

        Assert.Empty(FindPaths(ReadSources("HydroDaemon.Planning"), Impurity));
    }

    [Theory]
    [InlineData("using MassTransit", "HydroDaemon.Service/Messaging")]
    [InlineData("using Quartz", "HydroDaemon.Service/Hosting")]
    [InlineData("using Dapper", "HydroDaemon.Service/Storage")]
    [InlineData("using Serilog", "HydroDaemon/Commands")]
    public void A_library_stays_inside_its_folder(string directive, string folder)
    {
        var users = Projects.SelectMany(ReadSources).Where(source => source.Text.Contains(directive));

        Assert.Equal([folder], users.Select(source => $"{source.Project}/{source.Folder}").Distinct());
    }

    [Fact]
    public void Nothing_blocks_on_a_task()
    {
        const string Blocking =
            @"GetAwaiter\(\)|\.Wait\(|Task\.Wait(All|Any)|Async\([^()]*\)\.Result\b|ToBlockingEnumerable";

        Assert.Empty(FindPaths(Projects.SelectMany(ReadSources), Blocking));
    }

    [Fact]
    public void The_core_shows_a_case_a_planner_and_a_plan() =>
        Assert.Equal(
            ["Case", "InfeasibleException", "InputException", "Plan", "Planner", "StageOffer", "StageTarget"],
            ListPublicTypes(typeof(Planner).Assembly)
        );

    [Fact]
    public void Files_and_service_show_nothing_but_the_table_that_a_Razor_component_takes()
    {
        Assert.Equal(["ReportTable"], ListPublicTypes(typeof(WireJson).Assembly));
        Assert.Empty(ListPublicTypes(typeof(Journal).Assembly));
    }

    private static IEnumerable<string> ListPublicTypes(Assembly assembly) =>
        assembly.GetExportedTypes().Select(type => type.Name).Order(StringComparer.Ordinal);

    private static IEnumerable<string> FindPaths(IEnumerable<SourceFile> sources, string pattern) =>
        sources.Where(source => Regex.IsMatch(source.Text, pattern)).Select(source => source.Path);

    private static HashSet<string> ReadProjectReferences(string project)
    {
        var projectFile = XDocument.Load(Project.File($"src/{project}/{project}.csproj"));
        var paths = projectFile
            .Descendants("ProjectReference")
            .Select(reference => reference.Attribute("Include")!.Value);
        return [.. paths.Select(path => Path.GetFileNameWithoutExtension(path))];
    }

    private static IEnumerable<SourceFile> ReadSources(string project)
    {
        var root = Project.File($"src/{project}");
        foreach (var path in Directory.EnumerateFiles(root, "*", SearchOption.AllDirectories))
        {
            var parts = Path.GetRelativePath(root, path).Split(Path.DirectorySeparatorChar);
            var folder = parts.Length > 1 ? parts[0] : "";
            if (Path.GetExtension(path) is ".cs" or ".razor" && folder is not ("bin" or "obj"))
            {
                yield return new SourceFile(project, folder, path, File.ReadAllText(path));
            }
        }
    }

    /// <param name="Folder">The top folder within the project, or nothing for a file at its root.</param>
    private sealed record SourceFile(string Project, string Folder, string Path, string Text);
}
