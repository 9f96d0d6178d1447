using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Service.Hosting;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Tests.Rigs;

/// <summary>A daemon for one case inside this process, on a virtual clock and a temporary database.</summary>
internal sealed class InProcessDaemon(Database database, VirtualDaemon daemon) : IAsyncDisposable
{
    public Database Database => database;

    public PlanStore Plans => daemon.Station.Plans;

    public static Task<InProcessDaemon> StartAsync(CaseFile file, Instant start)
    {
        var database = SqliteDatabase.CreateTemporary();
        var daemon = new VirtualDaemon(database, [file], start, new SolveOptions(), Serilog.Core.Logger.None, _ => { });
        return Task.FromResult(new InProcessDaemon(database, daemon));
    }

    public Task SendAsync(RecordedMessage message) => Task.FromResult(daemon.Send(message));

    public Task RunUntilAsync(Instant time) => Task.Run(() => daemon.RunUntil(time));

    public Task SettleAsync() => Task.Run(daemon.Settle);

    public Task ApplyRetentionAsync() => Task.Run(() => daemon.Station.Tidy(RetentionPolicy.Default));

    public ValueTask DisposeAsync()
    {
        daemon.Dispose();
        database.Dispose();
        return ValueTask.CompletedTask;
    }
}
