using System.Text;
using Dapper;
using HydroDaemon.Files.Bids;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Service.Storage;
using HydroDaemon.Tests.Rigs;
using HydroDaemon.Web.Api;
using Microsoft.Data.Sqlite;

namespace HydroDaemon.Tests.Releases;

/// <summary>A rename in the planning library cannot change what is stored or published.</summary>
public sealed class ReleasedFormatTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Wire_refuses_planning_types_wherever_they_appear()
    {
        var branch = new Branch(0, 1);

        Assert.Throws<NotSupportedException>(() => WireJson.Write(branch));
        Assert.Throws<NotSupportedException>(() => WireJson.WriteIndented(new { branches = new[] { branch } }));
        Assert.Throws<NotSupportedException>(() => WireJson.WriteReadableLine(new object[] { branch }));
        Assert.Throws<NotSupportedException>(() => WireJson.Read<Branch>("{}"));
        Assert.Throws<NotSupportedException>(() => DisplayText.GetWireName(default(OfferStatus)));
    }

    [Fact]
    public void No_document_reaches_a_planning_type()
    {
        var documents = new[]
        {
            typeof(WireJson),
            typeof(CaseState),
            typeof(HttpApi),
            typeof(HydroDaemon.Commands.CommandLine),
        }
            .SelectMany(type => type.Assembly.GetTypes())
            .Where(IsDocument)
            .ToList();

        // Resolving a type also resolves every type that its properties reach.
        Assert.Contains(typeof(PlanDocument), documents);
        Assert.All(documents, type => WireJson.Options.GetTypeInfo(type));
    }

    [Fact]
    public void Stored_plans_pass_through_planning_types_unchanged()
    {
        foreach (var json in ReadPackedDocuments("select document from plans"))
        {
            var stored = WireJson.Read<PlanDocument>(json);
            var mapped = stored with { Live = LivePlanJson.Of(stored.Live!.ToPlanning()) };
            Assert.Equal(json, WireJson.Write(mapped));
        }
    }

    [Fact]
    public void Stored_bids_pass_through_planning_types_unchanged()
    {
        foreach (var json in ReadPackedDocuments("select document from bids"))
        {
            var stored = WireJson.Read<BidDocument>(json);
            var ladders = stored.Ladders.Select(ladder => LadderJson.Of(ladder.ToPlanning())).ToList();
            Assert.Equal(json, WireJson.Write(stored with { Ladders = ladders }));
        }
    }

    [Fact]
    public void A_stored_case_state_is_written_as_it_was_read()
    {
        var json = Assert.Single(QueryFixture<string>("select state from cases"));

        Assert.Equal(json, WireJson.Write(WireJson.Read<CaseState>(json)));
    }

    [Fact]
    public void Stored_histories_keep_their_digests()
    {
        var digests = QueryFixture<string>("select digest from histories");
        using var database = SqliteDatabase.Open(folder.Path, create: false);
        var histories = new HistoryStore(database);

        Assert.All(digests, digest => Assert.Equal(digest, HistoryStore.ComputeDigest(histories.Get(digest))));
    }

    [Fact]
    public void The_ids_of_an_xml_bid_keep_their_seed()
    {
        var address = new BidAddressJson(ReserveProcessJson.Afrr, "us", "them", "here");

        Assert.Equal(
            "BidAddress { Process = Afrr, Sender = us, Receiver = them, Area = here, Resource =  }",
            address.IdSeed()
        );
    }

    private static bool IsDocument(Type type) =>
        type.Name.EndsWith("Document", StringComparison.Ordinal)
        || type.Name.EndsWith("Json", StringComparison.Ordinal)
        || type == typeof(CaseState)
        || type == typeof(HydroDaemon.Files.Imports.ImportReport);

    private IEnumerable<string> ReadPackedDocuments(string sql) =>
        QueryFixture<byte[]>(sql).Select(packed => Encoding.UTF8.GetString(Compression.Open(packed)));

    private List<T> QueryFixture<T>(string sql)
    {
        var path = folder[SqliteDatabase.FileName];
        var packed = File.ReadAllBytes(Path.Combine(new ReleaseFixtures("0.1.0").Folder, "hydrodaemon.db.gz"));
        File.WriteAllBytes(path, Compression.Open(packed));

        using var connection = new SqliteConnection($"Data Source={path};Pooling=false");
        var rows = connection.Query<T>(sql).AsList();
        Assert.NotEmpty(rows);
        return rows;
    }
}
