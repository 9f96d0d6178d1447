using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Reading;
using Json.Schema;
using YamlDotNet.RepresentationModel;

namespace HydroDaemon.Tests.Cases;

/// <summary>The JSON schema of case files and the manual must both keep up with the code that reads cases.</summary>
public class SchemaTests
{
    private static readonly string SchemaText = File.ReadAllText(Project.File("config/case.schema.json"));
    private static readonly JsonSchema Schema = JsonSchema.FromText(SchemaText);

    [Fact]
    public void The_examples_and_reference_cases_load_and_fit_the_schema() =>
        AssertAllCasesLoadAndFit(Project.File("config"), Project.Reference(""));

    [Fact]
    [Needs(Prerequisite.SharedData)]
    public void The_shared_cases_load_and_fit_the_schema() =>
        AssertAllCasesLoadAndFit(Project.Shared("cases"), Project.Shared("reference"));

    [Theory]
    [InlineData("maxMw", "maxMv")]
    [InlineData("step: month", "step: year")]
    [InlineData("initial: 50", "initial: -1")]
    public void The_schema_finds_mistakes(string right, string wrong)
    {
        var spoiltText = Synthetic.Plant.ReplaceOnce(right, wrong);

        Assert.True(FitsSchema(Synthetic.Plant));
        Assert.False(FitsSchema(spoiltText));
    }

    [Fact]
    public void The_schema_has_every_field_that_the_reader_knows()
    {
        var fields = FindFieldsInReaderSource();

        Assert.All(fields, field => Assert.Contains($"\"{field}\":", SchemaText));
    }

    [Fact]
    public void The_manual_has_every_field_that_the_reader_knows()
    {
        string[] pages = ["case", "valleys", "bidding", "thermal", "value"];
        var manual = string.Concat(pages.Select(page => File.ReadAllText(Project.File($"docs/{page}.md"))));

        var fields = FindFieldsInReaderSource();

        // A field counts as documented if it stands as a whole word between backticks.
        Assert.All(fields, field => Assert.Matches($@"`[^`\n]*\b{field}\b[^`\n]*`", manual));
    }

    /// <summary>Each reader lists the fields that it allows as string literals in a call of AsSection.</summary>
    private static List<string> FindFieldsInReaderSource()
    {
        var sourceFiles = Directory.GetFiles(Project.File("src/HydroDaemon.Planning/Cases/Reading"));
        var source = string.Concat(sourceFiles.Select(File.ReadAllText));
        var calls = Regex.Matches(source, $@"\.{nameof(CaseField.AsSection)}\([^)]*\)");
        var literals = calls.SelectMany(call => Regex.Matches(call.Value, @"""(\w+)"""));
        var fields = literals.Select(literal => literal.Groups[1].Value).ToList();

        // If the search found nothing, the tests would pass without checking anything.
        Assert.Contains("gateClosure", fields);
        return fields;
    }

    private static void AssertAllCasesLoadAndFit(params string[] folders)
    {
        var paths = folders.SelectMany(folder => Directory.GetFiles(folder, "*.yaml")).ToList();
        Assert.True(paths.Count > 10, $"Only {paths.Count} cases were found.");
        Assert.All(paths, path =>
        {
            var text = File.ReadAllText(path);
            Assert.True(FitsSchema(text), "The case does not fit the schema.");
            Assert.NotEmpty(Case.Parse(text, path).Name);
        });
    }

    private static bool FitsSchema(string yaml)
    {
        var stream = new YamlStream();
        stream.Load(new StringReader(yaml));
        var json = JsonSerializer.SerializeToElement(ToJsonValue(stream.Documents[0].RootNode));
        return Schema.Evaluate(json).IsValid;
    }

    private static object ToJsonValue(YamlNode node) =>
        node switch
        {
            YamlMappingNode map => ToJsonObject(map),
            YamlSequenceNode list => list.Children.Select(ToJsonValue).ToList(),
            _ => ParseScalar(node.ToString()),
        };

    private static Dictionary<string, object> ToJsonObject(YamlMappingNode map) =>
        map.Children.ToDictionary(pair => pair.Key.ToString(), pair => ToJsonValue(pair.Value));

    private static object ParseScalar(string text)
    {
        if (double.TryParse(text, CultureInfo.InvariantCulture, out var number))
        {
            return number;
        }

        return bool.TryParse(text, out var flag) ? flag : text;
    }
}
