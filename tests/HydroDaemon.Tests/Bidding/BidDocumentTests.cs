using System.IO.Compression;
using System.Text;
using System.Text.Json;
using System.Xml;
using System.Xml.Linq;
using System.Xml.Schema;
using ExcelDataReader;
using HydroDaemon.Files.Bids;
using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Service.Replanning;
using HydroDaemon.Tests.Rigs;
using HydroDaemon.Web.Reports;

namespace HydroDaemon.Tests.Bidding;

public class BidDocumentTests(ExampleBids examples) : IClassFixture<ExampleBids>
{
    // This name is a formula, holds markup, and ends in a character that XML does not allow.
    private const string PrintablePartOfHostileName = "=1+1<b>&\"x\";@y";
    private const string HostileName = PrintablePartOfHostileName + "\u0001";

    // These are columns of the table of steps, counted from 0.
    private const int ProductColumn = 0;
    private const int MwColumn = 6;
    private const int PriceColumn = 8;

    private static readonly string[] SchemaVersions = ["7.2", "7.4"];
    private static readonly Lazy<BidDocument> BidWithHostileNames = new(PrepareBidWithHostileNames);

    public static TheoryData<string> Examples => ["monthly", "weekly", "daily"];

    [Theory]
    [InlineData("monthly", 1, 720)]
    [InlineData("weekly", 2, 168)]
    [InlineData("daily", 12, 4)]
    public async Task Each_example_has_a_ladder_for_each_lot(string example, int ladderCount, double hours)
    {
        var bid = await examples.GetBidAsync(example);

        Assert.Equal(ladderCount, bid.Ladders.Count);
        Assert.All(bid.Ladders, ladder => Assert.Equal(hours, ladder.Hours));
    }

    [Theory]
    [MemberData(nameof(Examples))]
    public async Task Each_step_asks_at_least_its_cost_and_has_a_chance(string example)
    {
        var steps = await GetStepsAsync(example);

        Assert.NotEmpty(steps);
        Assert.All(steps, step => Assert.True(step.Price >= step.Cost));
        Assert.All(steps, step => Assert.True(step.Chance >= 0));
    }

    [Theory]
    [MemberData(nameof(Examples))]
    public async Task The_ladders_of_one_delivery_fit_the_turbine_together(string example)
    {
        const double TurbineRangeMw = 96;
        var bid = await examples.GetBidAsync(example);

        foreach (var ladders in bid.Ladders.GroupBy(ladder => ladder.Start))
        {
            Assert.InRange(ladders.Sum(ladder => ladder.MostMw), 0, TurbineRangeMw);
        }
    }

    [Theory]
    [MemberData(nameof(Examples))]
    public async Task The_CSV_file_has_the_prices_of_the_steps(string example)
    {
        var steps = await GetStepsAsync(example);
        var lines = await File.ReadAllLinesAsync(await examples.GetPathAsync(example, "bid.csv"));

        var prices = lines.Skip(1).Select(line => line.Split(',')[PriceColumn]);
        Assert.Equal(steps.Select(step => $"{step.Price}"), prices);
    }

    [Theory]
    [MemberData(nameof(Examples))]
    public async Task The_workbook_has_the_sizes_of_the_steps_as_numbers(string example)
    {
        var steps = await GetStepsAsync(example);
        var workbook = await File.ReadAllBytesAsync(await examples.GetPathAsync(example, "bid.xlsx"));

        var sizes = ReadFirstSheet(workbook).Skip(1).Select(row => (double)row[MwColumn]);
        Assert.Equal(steps.Select(step => step.Mw), sizes);
    }

    [Theory]
    [MemberData(nameof(Examples))]
    public async Task The_page_says_that_the_data_is_synthetic(string example)
    {
        var page = await File.ReadAllTextAsync(await examples.GetPathAsync(example, "bid.html"));

        Assert.Contains("synthetic", page);
    }

    [Theory]
    [InlineData("monthly", 720)]
    [InlineData("weekly", 168)]
    [InlineData("daily", 4)]
    public async Task The_XML_has_a_series_for_each_step_with_a_point_for_each_hour(string example, int hours)
    {
        var steps = await GetStepsAsync(example);

        foreach (var version in SchemaVersions)
        {
            var root = XElement.Load(await examples.GetPathAsync(example, $"bid-v{version}.xml"));
            var series = root.Elements(root.Name.Namespace + "Bid_TimeSeries").ToList();

            Assert.Equal(steps.Select(step => step.Mw), ReadFirstNumbers(series, "quantity.quantity"));
            Assert.Equal(steps.Select(step => step.Price), ReadFirstNumbers(series, "price.amount"));
            Assert.All(series, element => Assert.Equal(hours, FindDescendants(element, "Point").Count()));
        }
    }

    [Theory]
    [MemberData(nameof(Examples))]
    [Needs(Prerequisite.SharedData)]
    public async Task Each_example_fits_the_schemas(string example)
    {
        foreach (var version in SchemaVersions)
        {
            var path = await examples.GetPathAsync(example, $"bid-v{version}.xml");

            AssertFitsSchema(XDocument.Load(path), version);
        }
    }

    [Fact]
    public async Task Names_are_no_markup_in_the_page()
    {
        var page = Encoding.UTF8.GetString(await CreateHostileFileAsync("bid.html"));

        Assert.DoesNotMatch("<[bi]>", page);
    }

    [Fact]
    public async Task Names_are_no_formulas_in_the_CSV_file()
    {
        var lines = Encoding.UTF8.GetString(await CreateHostileFileAsync("bid.csv")).Split('\n');

        Assert.StartsWith("\"'=1+1<b>&\"\"x\"\";'@y", lines[1]);
    }

    [Fact]
    public async Task Names_are_no_formulas_in_the_workbook()
    {
        const string FormulaElement = "f";
        var workbook = await CreateHostileFileAsync("bid.xlsx");

        Assert.StartsWith(PrintablePartOfHostileName, (string)ReadFirstSheet(workbook)[1][ProductColumn]);
        using var archive = new ZipArchive(new MemoryStream(workbook));
        var elements = archive.Entries.SelectMany(part => XDocument.Load(part.Open()).Descendants());
        Assert.DoesNotContain(elements, element => element.Name.LocalName == FormulaElement);
    }

    [Fact]
    public async Task Names_stay_text_in_the_XML()
    {
        var document = XDocument.Load(new MemoryStream(await CreateHostileFileAsync("bid-v7.4.xml")));

        Assert.Contains($"{PrintablePartOfHostileName}, step 1", document.Root!.Value);
    }

    [Fact]
    [Needs(Prerequisite.SharedData)]
    public async Task A_document_with_hostile_names_fits_the_schema()
    {
        var document = XDocument.Load(new MemoryStream(await CreateHostileFileAsync("bid-v7.4.xml")));

        AssertFitsSchema(document, "7.4");
    }

    [Fact]
    [Needs(Prerequisite.SharedData)]
    public async Task The_real_plant_has_a_ladder_for_November()
    {
        using var folder = new ScratchFolder();
        var path = Project.Shared("cases/valais-reserve.yaml");
        string[] arguments = ["bid", path, "--at", "2019-10-20T12:00:00Z", "--level", "lake=92", "--out", folder.Path];

        var (code, output, _) = await Project.RunAsync(arguments);

        Assert.Equal(0, code);
        Assert.Matches(@"2019-11-01 00:00 to 2019-12-01 00:00 +1 +\d\d ", output);
        Assert.Equal(6, Directory.GetFiles(folder.Path, "bid*").Length);
    }

    [Fact]
    public async Task An_explicit_case_is_refused()
    {
        var (code, _, errors) = await Project.RunAsync("bid", Project.File("config/reserve-example.yaml"));

        Assert.Equal(2, code);
        Assert.Contains("explicit case", errors);
    }

    [Fact]
    public async Task A_misspelt_product_is_refused_with_a_suggestion()
    {
        var (code, _, errors) = await Project.RunAsync("bid", Project.File("config/demo.yaml"), "--product=secundary");

        Assert.Equal(2, code);
        Assert.Contains("Did you mean 'secondary'", errors);
    }

    private async Task<List<BidStepJson>> GetStepsAsync(string example)
    {
        var bid = await examples.GetBidAsync(example);
        return [.. bid.Ladders.SelectMany(ladder => ladder.Steps)];
    }

    /// <summary>Prepares a bid whose product and lake have the hostile name, for a case whose name is markup.</summary>
    private static BidDocument PrepareBidWithHostileNames()
    {
        var quotedName = JsonSerializer.Serialize(HostileName);
        var text = (Synthetic.Plant + Synthetic.Reserve)
            .ReplaceOnce("secondary:", $"{quotedName}:")
            .ReplaceOnce("lake:", $"{quotedName}:")
            .ReplaceOnce("from: lake", $"from: {quotedName}")
            .ReplaceOnce("name: plant", "name: '<i>'\ncurrency: EUR")
            .ReplaceOnce("stages: 14", "stages: 3");
        var (solved, prepared) = LadderTests.Prepare(text);
        return BidDrafts.Create(prepared, 1, solved, 1, new SolveOptions());
    }

    private static Task<byte[]> CreateHostileFileAsync(string name) =>
        BidWithHostileNames.Value.ListFiles().Single(file => file.Name == name).CreateContentAsync();

    private static IEnumerable<XElement> FindDescendants(XElement parent, string name) =>
        parent.Descendants(parent.Name.Namespace + name);

    /// <summary>Reads the first element of a name in each time series.</summary>
    private static IEnumerable<double> ReadFirstNumbers(List<XElement> series, string name) =>
        series.Select(element => (double)FindDescendants(element, name).First());

    private static List<object[]> ReadFirstSheet(byte[] workbook)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var reader = ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(workbook));
        var rows = new List<object[]>();
        while (reader.Read())
        {
            rows.Add([.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)]);
        }

        return rows;
    }

    private static void AssertFitsSchema(XDocument document, string version)
    {
        var fileName = $"iec62325-451-7-reservebiddocument_v{version.Replace('.', '_')}.xsd";
        var schemas = new XmlSchemaSet { XmlResolver = XmlResolver.FileSystemResolver };
        schemas.Add(targetNamespace: null, Project.Shared($"data/formats/reservebid/xsd/{fileName}"));

        // A document in a namespace without a schema would pass unchecked.
        Assert.True(schemas.Contains(document.Root!.Name.NamespaceName));
        document.Validate(schemas, (_, finding) => Assert.Fail(finding.Message));
    }
}
