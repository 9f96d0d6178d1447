using System.Data.Common;
using Dapper;
using DbUp;
using HydroDaemon.Planning;
using Npgsql;

namespace HydroDaemon.Storage;

/// <summary>A PostgreSQL database, which several instances share.</summary>
internal sealed class PostgresDatabase : Database
{
    // The first half of the advisory locks' keys: "Hydr".
    private const int LockSpace = 0x48796472;

    private readonly NpgsqlDataSource source;

    public PostgresDatabase(NpgsqlConnectionStringBuilder settings)
    {
        ConnectionString = settings.ConnectionString;
        source = NpgsqlDataSource.Create(ConnectionString);

        // Instances that start together migrate one after the other.
        using var connection = Connect();
        using var transaction = connection.BeginTransaction();
        WaitInQueue(connection, WriteQueue.Migration);
        var isNew = connection.ExecuteScalar<bool>("select to_regclass('schemaversions') is null");
        RefuseNewer(isNew ? [] : connection.Query<string>("select scriptname from schemaversions"));
        Migrate(DeployChanges.To.PostgresqlDatabase(ConnectionString, connection.ExecuteScalar<string>("select current_schema()")));
    }

    public string ConnectionString { get; }

    public override bool IsShared => true;

    protected override string Kind => "Postgres";

    /// <summary>Reads <c>Host=...;Database=...</c> or a <c>postgres://</c> URL. No error repeats the text, which may hold a password.</summary>
    public static NpgsqlConnectionStringBuilder Parse(string connection)
    {
        try
        {
            var settings = Uri.TryCreate(connection, UriKind.Absolute, out var url) && url.Scheme is "postgres" or "postgresql"
                ? FromUrl(url)
                : new(connection);

            // An instance that freezes must not hold the others' queue for ever.
            settings.Options = $"-c idle_in_transaction_session_timeout=60000 {settings.Options}".Trim();
            settings.ApplicationName ??= "hydrodaemon";
            settings.MaxPoolSize = settings.ContainsKey("Maximum Pool Size") && settings.MaxPoolSize != 100 ? settings.MaxPoolSize : 12;
            settings.GssEncryptionMode = settings.GssEncryptionMode == GssEncryptionMode.Require ? GssEncryptionMode.Require : GssEncryptionMode.Disable;
            return settings.Host is { Length: > 0 } ? settings : throw new FormatException();
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            throw new InputException("--postgres is neither 'Host=HOST;Database=NAME;Username=USER;Password=...' nor 'postgres://USER:...@HOST/NAME'.");
        }
    }

    public override DbConnection Connect() => source.OpenConnection();

    public override void Dispose() => source.Dispose();

    public override string Among(string parameter) => $"= any({parameter})";

    public override void Insert(DbConnection connection, string table, (string Name, Array Values)[] columns)
    {
        var (names, arrays) = (string.Join(", ", columns.Select(column => column.Name)), string.Join(", ", columns.Select((_, i) => $"${i + 1}")));
        using var command = new NpgsqlCommand($"insert into {table} ({names}) select * from unnest({arrays})", (NpgsqlConnection)connection);
        Array.ForEach(columns, column => command.Parameters.Add(new NpgsqlParameter { Value = column.Values }));
        command.ExecuteNonQuery();
    }

    protected override void WaitInQueue(DbConnection connection, WriteQueue queue) =>
        connection.Execute($"select pg_advisory_xact_lock({LockSpace}, {(int)queue})");

    private static NpgsqlConnectionStringBuilder FromUrl(Uri url)
    {
        var user = Array.ConvertAll(url.UserInfo.Split(':', 2), Uri.UnescapeDataString);
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = url.DnsSafeHost,
            Port = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort,
            Database = Uri.UnescapeDataString(url.AbsolutePath.TrimStart('/')),
            Username = user[0],
            Password = user.ElementAtOrDefault(1),
        };
        var query = System.Web.HttpUtility.ParseQueryString(url.Query);
        foreach (var key in query.AllKeys.OfType<string>())
        {
            settings[key == "sslrootcert" ? "Root Certificate" : key] = key == "sslmode" ? query[key]?.Replace("-", "") : query[key];
        }

        return settings;
    }
}
