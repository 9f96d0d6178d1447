using System.IO.Compression;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using System.Xml.Schema;
using ExcelDataReader;
using HydroDaemon.Files.Bids;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Service.Replanning;
using HydroDaemon.Tests.Rigs;
using HydroDaemon.Web.Reports;

namespace HydroDaemon.Tests.Bidding;

public class BidDocumentTests
{
    private const string Hostile = "=1+1<b>&\"x\";@y\u0001";

    [Theory]
    [InlineData("monthly", 1, 720)]
    [InlineData("weekly", 2, 168)]
    [InlineData("daily", 12, 4)]
    public async Task Each_example_gives_documents_that_agree(string example, int ladders, double hours)
    {
        using var folder = new ScratchFolder();
        var (code, output, _) = await RunBid(example, folder);
        var bid = WireJson.Read<BidDocument>(output);
        var steps = bid.Ladders.SelectMany(ladder => ladder.Steps).ToList();

        Assert.Equal((0, ladders, hours), (code, bid.Ladders.Count, bid.Ladders[0].Hours));
        Assert.NotEmpty(steps);
        Assert.All(steps, step => Assert.True(step.Price >= step.Cost && step.Chance >= 0));
        Assert.All(bid.Ladders.GroupBy(ladder => ladder.Start), rivals =>
            Assert.True(rivals.Sum(ladder => ladder.MostMw) <= 96)
        );
        Assert.Equal(
            steps.Select(step => $"{step.Price}"),
            File.ReadLines(folder["bid/bid.csv"]).Skip(1).Select(line => line.Split(',')[8])
        );
        Assert.Equal(
            steps.Select(step => (object)step.Mw),
            Cells(File.ReadAllBytes(folder["bid/bid.xlsx"])).Skip(1).Select(row => row[6])
        );
        Assert.Contains("synthetic", File.ReadAllText(folder["bid/bid.html"]));
        Assert.All((string[])["7.2", "7.4"], version =>
            Assert.Equal(
                steps.Select(step => (step.Mw, step.Price, (int)hours)),
                XDocument
                    .Load(folder[$"bid/bid-v{version}.xml"])
                    .Root!.Elements()
                    .Where(one => one.Name.LocalName == "Bid_TimeSeries")
                    .Select(series =>
                        (
                            (double)All(series, "quantity.quantity")[0],
                            (double)All(series, "price.amount")[0],
                            All(series, "Point").Count
                        )
                    )
            )
        );

        static List<XElement> All(XElement parent, string name) =>
            [.. parent.Descendants(parent.Name.Namespace + name)];
    }

    [Theory]
    [InlineData("monthly")]
    [InlineData("weekly")]
    [InlineData("daily")]
    [Needs(Prerequisite.SharedData)]
    public async Task Each_example_fits_the_schemas(string example)
    {
        using var folder = new ScratchFolder();

        await RunBid(example, folder);

        AssertFitsSchema(File.ReadAllBytes(folder["bid/bid-v7.2.xml"]), "7.2");
        AssertFitsSchema(File.ReadAllBytes(folder["bid/bid-v7.4.xml"]), "7.4");
    }

    [Fact]
    public void Names_stay_text_in_every_document()
    {
        var files = DocumentsWithHostileNames();

        Assert.DoesNotMatch("<[bi]>", Encoding.UTF8.GetString(files["bid.html"]));
        Assert.StartsWith("\"'=1+1<b>&\"\"x\"\";'@y", Encoding.UTF8.GetString(files["bid.csv"]).Split('\n')[1]);
        Assert.StartsWith(Hostile[..^1], (string)Cells(files["bid.xlsx"])[1][0]);
        using var book = new ZipArchive(new MemoryStream(files["bid.xlsx"]));
        Assert.All(book.Entries, entry =>
            Assert.DoesNotContain(XDocument.Load(entry.Open()).Descendants(), element => element.Name.LocalName == "f")
        );
        Assert.Contains(
            $"{Hostile[..^1]}, step 1",
            XDocument.Load(new MemoryStream(files["bid-v7.4.xml"])).Root!.Value
        );
    }

    [Fact]
    [Needs(Prerequisite.SharedData)]
    public void A_document_with_hostile_names_fits_the_schema() =>
        AssertFitsSchema(DocumentsWithHostileNames()["bid-v7.4.xml"], "7.4");

    [Fact]
    [Needs(Prerequisite.SharedData)]
    public async Task The_real_plant_has_a_ladder_for_November()
    {
        using var folder = new ScratchFolder();
        var (code, output, _) = await Project.Run(
            "bid",
            Project.Shared("cases/valais-reserve.yaml"),
            "--at",
            "2019-10-20T12:00:00Z",
            "--level",
            "lake=92",
            "--out",
            folder.Path
        );

        Assert.Equal(0, code);
        Assert.Matches(@"2019-11-01 00:00 to 2019-12-01 00:00 +1 +\d\d ", output);
        Assert.Equal(6, Directory.GetFiles(folder.Path, "bid*").Length);
    }

    [Theory]
    [InlineData("config/reserve-example.yaml", "", "explicit case")]
    [InlineData("config/demo.yaml", "--product=secundary", "Did you mean 'secondary'")]
    public async Task What_cannot_be_bid_is_refused(string file, string option, string cause)
    {
        var (code, _, errors) = await Project.Run([
            .. new[] { "bid", Project.File(file), option }.Where(word => word.Length > 0),
        ]);

        Assert.Equal(2, code);
        Assert.Contains(cause, errors);
    }

    private static Task<(int Code, string Output, string Errors)> RunBid(string example, ScratchFolder folder)
    {
        var path = folder.Write(
            "case.yaml",
            Regex.Replace(File.ReadAllText(Project.File($"config/bid-{example}.yaml")), @"stages: \d+", "stages: 6")
        );
        return Project.Run("bid", path, "--synthetic", "--at", "2025-10-20T12:00", "--out", folder["bid"], "--json");
    }

    private static Dictionary<string, byte[]> DocumentsWithHostileNames()
    {
        var name = JsonSerializer.Serialize(Hostile);
        var text = (Synthetic.Plant + Synthetic.Reserve)
            .Replace("secondary:", $"{name}:")
            .Replace("lake:", $"{name}:")
            .Replace("from: lake", $"from: {name}")
            .Replace("name: plant", "name: '<i>'\ncurrency: EUR")
            .Replace("stages: 14", "stages: 3");
        var (solved, prepared) = LadderTests.Prepare(text);
        return BidDrafts
            .Create(prepared, 1, solved, 1, new SolveOptions())
            .ListFiles()
            .ToDictionary(file => file.Name, file => file.CreateContentAsync().GetAwaiter().GetResult());
    }

    private static List<object[]> Cells(byte[] workbook)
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

    private static void AssertFitsSchema(byte[] bytes, string version)
    {
        var schemas = new XmlSchemaSet { XmlResolver = XmlResolver.FileSystemResolver };
        schemas.Add(
            null,
            Project.Shared(
                $"data/formats/reservebid/xsd/iec62325-451-7-reservebiddocument_v{version.Replace('.', '_')}.xsd"
            )
        );
        var document = XDocument.Load(new MemoryStream(bytes));
        Assert.True(schemas.Contains(document.Root!.Name.NamespaceName));
        document.Validate(schemas, (_, finding) => Assert.Fail(finding.Message));
    }
}
