using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Tests.Rigs;
using HydroDaemon.Web.Api.Views;

namespace HydroDaemon.Tests.Web;

/// <summary>A daemon without tokens that has two plans, a bid, a held message and a refused one.</summary>
public sealed class PlanningDaemon : IAsyncLifetime
{
    /// <summary>The id of the message that the latest plan followed.</summary>
    public const string FollowedMessageId = "followed";

    /// <summary>The level of that message, in hm³.</summary>
    public const double Level = 70;

    private const double LevelAboveCapacity = 700;

    private readonly ScratchFolder folder = new();

    internal DaemonProcess Process { get; private set; } = null!;

    internal HttpClient Http => Process.Http;

    internal ReservoirTargets Targets { get; private set; } = null!;

    internal BidView Bid { get; private set; } = null!;

    /// <summary>Writes the case with its histories. Its bid is prepared so early that one is always due.</summary>
    internal static string WriteCase(ScratchFolder folder)
    {
        var plant = Synthetic.Plant.ReplaceOnce("stages: 14", "stages: 4");
        var reserve = Synthetic.Reserve.ReplaceOnce("stepMw: 1", "stepMw: 1, bid: {prepare: P40D}");
        return Synthetic.Write(folder, plant + reserve + "replan: {settle: PT0S}\n");
    }

    public async ValueTask InitializeAsync()
    {
        Process = await DaemonProcess.StartAsync([WriteCase(folder), "--data", folder.Path, "--log", "json"]);
        await Process.WaitForTargetsAsync("plant", sequence: 1);

        await Process.PostMessageAsync("reservoir-level", "{}");
        await PostLevelAsync(FollowedMessageId, Level);
        Targets = await Process.WaitForTargetsAsync("plant", targets =>
            Math.Abs(targets.Reservoirs[0].Level - Level) < 0.01
        );

        // It comes last, since a later level would make it moot.
        await PostLevelAsync("held", LevelAboveCapacity);
        Bid = WireJson.Read<List<BidView>>(await Http.GetStringAsync("/api/cases/plant/bids"))[0];
    }

    public async ValueTask DisposeAsync()
    {
        await Process.DisposeAsync();
        folder.Dispose();
    }

    private async Task PostLevelAsync(string id, double value)
    {
        var level = new ReservoirLevel
        {
            Id = id,
            Case = "plant",
            Reservoir = "lake",
            Time = DateTimeOffset.UtcNow,
            Unit = "hm3",
            Value = value,
        };
        using var answer = await Process.PostMessageAsync("reservoir-level", WireJson.Write(level));
        answer.EnsureSuccessStatusCode();
    }
}

/// <summary>The tests that share one <see cref="PlanningDaemon"/>.</summary>
[CollectionDefinition(nameof(PlanningDaemon))]
public sealed class PlanningDaemonUsers : ICollectionFixture<PlanningDaemon>;
