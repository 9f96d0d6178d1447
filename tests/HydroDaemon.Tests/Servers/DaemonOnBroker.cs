using HydroDaemon.Contracts;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Servers;

/// <summary>A real daemon on SQLite, which serves the case "plant" on a virtual host of its own.</summary>
internal sealed class DaemonOnBroker : IAsyncDisposable
{
    private readonly ScratchFolder folder = new();

    private DaemonOnBroker(string brokerUri)
    {
        BrokerUri = brokerUri;
        Client = new PlainClient(brokerUri);

        var casePath = Synthetic.Write(folder, Cluster.QuickCase);
        Daemon = new DaemonProcess([casePath, "--data", DataFolder, "--rabbitmq", brokerUri]);
    }

    public string BrokerUri { get; }

    public string DataFolder => folder.Path;

    public DaemonProcess Daemon { get; }

    public PlainClient Client { get; }

    public static async Task<DaemonOnBroker> StartAsync(PrivateServers servers)
    {
        var rig = new DaemonOnBroker(await servers.TakeVirtualHostAsync());
        try
        {
            await rig.Daemon.WaitUntilReadyAsync();
            return rig;
        }
        catch
        {
            await rig.DisposeAsync();
            throw;
        }
    }

    /// <summary>Waits for a plan that starts from a level of the lake, in hm³.</summary>
    public Task<ReservoirTargets> WaitForPlanFromLevelAsync(double level)
    {
        // Between the measurement and the plan, the level moves on a little.
        const double Tolerance = 0.01;
        return Daemon.WaitForTargetsAsync("plant", targets =>
            Math.Abs(targets.Reservoirs[0].Level - level) < Tolerance
        );
    }

    public async ValueTask DisposeAsync()
    {
        await Client.DisposeAsync();
        await Daemon.DisposeAsync();
        folder.Dispose();
    }
}
