using System.Text;
using HydroDaemon.Files.Bids;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Files.Formats.Released.LivePlans;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Service.Storage;
using HydroDaemon.Tests.Rigs;
using HydroDaemon.Web.Api;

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
        Type[] typeOfEachProject =
        [
            typeof(WireJson),
            typeof(CaseState),
            typeof(HttpApi),
            typeof(HydroDaemon.Commands.CommandLine),
        ];
        var documents = typeOfEachProject.SelectMany(type => type.Assembly.GetTypes()).Where(IsDocument).ToList();

        // Resolving a type also resolves every type that its properties reach.
        Assert.Contains(typeof(PlanDocument), documents);
        Assert.All(documents, type => WireJson.Options.GetTypeInfo(type));
    }

    [Fact]
    public async Task Stored_plans_pass_through_planning_types_unchanged()
    {
        foreach (var json in await ReadCompressedDocumentsAsync("select document from plans"))
        {
            var stored = WireJson.Read<PlanDocument>(json);
            var mapped = stored with { Live = LivePlanJson.Of(stored.Live!.ToPlanning()) };
            Assert.Equal(json, WireJson.Write(mapped));
        }
    }

    [Fact]
    public async Task Stored_bids_pass_through_planning_types_unchanged()
    {
        foreach (var json in await ReadCompressedDocumentsAsync("select document from bids"))
        {
            var stored = WireJson.Read<BidDocument>(json);
            var ladders = stored.Ladders.Select(ladder => LadderJson.Of(ladder.ToPlanning())).ToList();
            Assert.Equal(json, WireJson.Write(stored with { Ladders = ladders }));
        }
    }

    [Fact]
    public async Task A_stored_case_state_is_written_as_it_was_read()
    {
        var restored = await RestoreFirstReleaseAsync();
        var json = Assert.Single(await restored.ReadRowsAsync<string>("select state from cases"));

        Assert.Equal(json, WireJson.Write(WireJson.Read<CaseState>(json)));
    }

    [Fact]
    public async Task Stored_histories_keep_their_digests()
    {
        var restored = await RestoreFirstReleaseAsync();
        var digests = await restored.ReadRowsAsync<string>("select digest from histories");
        using var database = restored.OpenAndMigrate();
        var store = new HistoryStore(database);

        foreach (var digest in digests)
        {
            var history = await store.GetAsync(digest, CancellationToken.None);
            Assert.Equal(digest, HistoryStore.ComputeDigest(history));
        }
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

    private Task<RestoredDatabase> RestoreFirstReleaseAsync() =>
        new ReleaseFixtures("0.1.0").RestoreSqliteAsync(folder);

    private async Task<List<string>> ReadCompressedDocumentsAsync(string sql)
    {
        var restored = await RestoreFirstReleaseAsync();
        var documents = await restored.ReadRowsAsync<byte[]>(sql);
        return documents.ConvertAll(document => Encoding.UTF8.GetString(Compression.Decompress(document)));
    }
}
