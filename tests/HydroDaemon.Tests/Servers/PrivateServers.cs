using HydroDaemon.Service.Storage;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Servers;

/// <summary>One broker and one database server, started when first needed. The tests that share them stop them too, so they run one at a time.</summary>
[CollectionDefinition(nameof(PrivateServers))]
public sealed class PrivateServers : ICollectionFixture<PrivateServers>, IAsyncDisposable
{
    internal static readonly TimeSpan AckTimeout = TimeSpan.FromSeconds(3);

    private PostgresServer? postgres;
    private RabbitServer? rabbit;

    public async ValueTask DisposeAsync()
    {
        await (postgres?.DisposeAsync() ?? default);
        await (rabbit?.DisposeAsync() ?? default);
    }

    internal async Task<PostgresServer> Postgres()
    {
        Prerequisites.AssertDeclared(Prerequisite.Postgres);
        return postgres ??= await PostgresServer.Create();
    }

    internal async Task<RabbitServer> Rabbit()
    {
        Prerequisites.AssertDeclared(Prerequisite.RabbitMq);
        return rabbit ??= await RabbitServer.Create(AckTimeout);
    }

    internal async Task<Database> Database(string kind) =>
        kind == "sqlite"
            ? SqliteDatabase.CreateTemporary()
            : new PostgresDatabase(PostgresSettings.Parse((await Postgres()).NewDatabase()));
}
