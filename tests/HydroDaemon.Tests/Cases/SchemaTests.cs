using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using HydroDaemon.Planning.Cases;
using Json.Schema;
using YamlDotNet.RepresentationModel;

namespace HydroDaemon.Tests.Cases;

public class SchemaTests
{
    private static readonly string SchemaText = File.ReadAllText(Project.File("config/case.schema.json"));
    private static readonly JsonSchema Schema = JsonSchema.FromText(SchemaText);

    [Fact]
    public void The_examples_and_reference_cases_load_and_fit_the_schema() =>
        AssertAllFit(Project.File("config"), Project.Reference(""));

    [Fact]
    [Needs(Prerequisite.SharedData)]
    public void The_shared_cases_load_and_fit_the_schema() =>
        AssertAllFit(Project.Shared("cases"), Project.Shared("reference"));

    [Theory]
    [InlineData("maxMw", "maxMv")]
    [InlineData("step: month", "step: year")]
    [InlineData("initial: 50", "initial: -1")]
    public void The_schema_finds_mistakes(string right, string wrong) =>
        Assert.Equal((true, false), (Fits(Synthetic.Plant), Fits(Synthetic.Plant.Replace(right, wrong))));

    [Fact]
    public void The_schema_and_the_manual_have_every_field_that_the_reader_knows()
    {
        var source = string.Concat(
            Directory.GetFiles(Project.File("src/HydroDaemon.Planning/Cases/Reading")).Select(File.ReadAllText)
        );
        var fields = Regex
            .Matches(source, @"\.Section\(([^)]*)\)")
            .SelectMany(call => Regex.Matches(call.Value, @"""(\w+)"""))
            .Select(m => m.Groups[1].Value)
            .ToList();
        var manual = string.Concat(
            ((string[])["case", "valleys", "bidding", "thermal", "value"]).Select(page =>
                File.ReadAllText(Project.File($"docs/{page}.md"))
            )
        );
        Assert.Contains("gateClosure", fields);
        Assert.All(fields, field => Assert.Contains($"\"{field}\":", SchemaText));
        Assert.All(fields, field => Assert.Matches($@"`[^`\n]*\b{field}\b[^`\n]*`", manual));
    }

    private static void AssertAllFit(params string[] folders)
    {
        var files = folders.SelectMany(folder => Directory.GetFiles(folder, "*.yaml")).ToList();
        Assert.True(files.Count > 10);
        Assert.All(files, path =>
            Assert.True(Fits(File.ReadAllText(path)) && Case.Parse(File.ReadAllText(path), path).Name.Length > 0)
        );
    }

    private static bool Fits(string yaml)
    {
        var stream = new YamlStream();
        stream.Load(new StringReader(yaml));
        return Schema.Evaluate(JsonSerializer.SerializeToElement(Plain(stream.Documents[0].RootNode))).IsValid;
    }

    private static object Plain(YamlNode node) =>
        node switch
        {
            YamlMappingNode map => map.Children.ToDictionary(pair => pair.Key.ToString(), pair => Plain(pair.Value)),
            YamlSequenceNode list => list.Children.Select(Plain).ToList(),
            _ when double.TryParse(node.ToString(), CultureInfo.InvariantCulture, out var number) => number,
            _ => bool.TryParse(node.ToString(), out var flag) ? flag : node.ToString(),
        };
}
