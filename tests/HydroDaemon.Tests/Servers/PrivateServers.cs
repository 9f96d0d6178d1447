using HydroDaemon.Service.Storage.Databases;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Servers;

/// <summary>One broker and one database server, each started when it is first needed.</summary>
/// <remarks>Some of the tests that share them crash them, so the tests of this collection run one at a time.</remarks>
[CollectionDefinition(nameof(PrivateServers))]
public sealed class PrivateServers : ICollectionFixture<PrivateServers>, IAsyncDisposable
{
    /// <summary>How long the broker waits for an acknowledgement. Its default is half an hour.</summary>
    internal static readonly TimeSpan AckTimeout = TimeSpan.FromSeconds(3);

    private PostgresServer? postgres;
    private RabbitServer? rabbit;

    public async ValueTask DisposeAsync()
    {
        if (postgres is not null)
        {
            await postgres.DisposeAsync();
        }

        if (rabbit is not null)
        {
            await rabbit.DisposeAsync();
        }
    }

    internal async Task<PostgresServer> GetPostgresAsync()
    {
        Prerequisites.AssertDeclared(Prerequisite.Postgres);
        postgres ??= await PostgresServer.CreateAsync();
        return postgres;
    }

    internal async Task<RabbitServer> GetRabbitAsync()
    {
        Prerequisites.AssertDeclared(Prerequisite.RabbitMq);
        rabbit ??= await RabbitServer.CreateAsync(AckTimeout);
        return rabbit;
    }

    /// <summary>Returns the URI of a virtual host that no other test uses.</summary>
    internal async Task<string> TakeVirtualHostAsync()
    {
        var broker = await GetRabbitAsync();
        return broker.TakeVirtualHost();
    }

    /// <summary>Opens a new, empty database.</summary>
    /// <param name="kind">Either "sqlite" or "postgres".</param>
    internal async Task<Database> CreateDatabaseAsync(string kind)
    {
        if (kind == "sqlite")
        {
            return SqliteDatabase.CreateTemporary();
        }

        var server = await GetPostgresAsync();
        return new PostgresDatabase(PostgresSettings.Parse(server.CreateDatabase()));
    }
}
