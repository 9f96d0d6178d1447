using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Storage.Databases;
using NodaTime;
using Npgsql;

namespace HydroDaemon.Service.Hosting;

/// <summary>Where the daemon keeps its data, and for how long.</summary>
internal sealed class StorageOptions
{
    public const string DefaultFolder = "hydrodaemon-data";

    /// <summary>The folder of the SQLite database.</summary>
    public string Data { get; set; } = DefaultFolder;

    /// <summary>The connection to PostgreSQL, which then takes the place of SQLite.</summary>
    public NpgsqlConnectionStringBuilder? Postgres { get; set; }

    public int? KeepDays { get; set; }

    public int? KeepBidDays { get; set; }

    /// <summary>Opens the database, and creates or migrates its tables if needed.</summary>
    public Database OpenDatabase() =>
        Postgres is null ? SqliteDatabase.Open(Data, create: true) : new PostgresDatabase(Postgres);

    public RetentionPolicy CreateRetentionPolicy()
    {
        var keep = KeepDays is { } days ? Duration.FromDays(days) : RetentionPolicy.Default.Keep;
        var keepBids = KeepBidDays is { } bidDays ? Duration.FromDays(bidDays) : RetentionPolicy.Default.KeepBids;
        return new RetentionPolicy(keep, keepBids);
    }
}
