using System.Text;
using Dapper;
using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Storage.Databases;
using HydroDaemon.Tests.Rigs;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace HydroDaemon.Tests.Releases;

/// <summary>
/// What a user of one release has stored: a synthetic case with its files, a recording, and a database of each kind.
/// </summary>
internal sealed class ReleaseFixtures(string version)
{
    private static readonly string Root = Project.File("tests/HydroDaemon.Tests/Releases");

    public string Folder { get; } = Path.Combine(Root, version);

    public string CasePath => Path.Combine(Folder, "plant.yaml");

    public string RecordingPath => Path.Combine(Folder, "recording.jsonl");

    public string SurfacePath => Path.Combine(Folder, "surface.txt");

    public string SqlitePath => Path.Combine(Folder, "hydrodaemon.db.gz");

    public string PostgresDumpPath => Path.Combine(Folder, "postgres.sql.gz");

    public static IEnumerable<string> ListVersions() =>
        new DirectoryInfo(Root).GetDirectories().Select(folder => folder.Name);

    public async Task<RestoredDatabase> RestoreSqliteAsync(ScratchFolder folder)
    {
        var path = folder[SqliteDatabase.FileName];
        await File.WriteAllBytesAsync(path, await DecompressFileAsync(SqlitePath));
        return new RestoredDatabase(
            Arguments: ["--data", folder.Path],
            Connect: () => new SqliteConnection($"Data Source={path};Pooling=false"),
            OpenAndMigrate: () => SqliteDatabase.Open(folder.Path, create: false)
        );
    }

    public async Task<RestoredDatabase> RestorePostgresAsync(PostgresServer server)
    {
        var url = server.CreateDatabase();
        var settings = PostgresSettings.Parse(url);
        var dump = Encoding.UTF8.GetString(await DecompressFileAsync(PostgresDumpPath));

        // The dump empties the search path, and its connection goes back into the pool.
        await using var connection = new NpgsqlConnection(settings.ConnectionString);
        await connection.ExecuteAsync(dump + "reset search_path");
        return new RestoredDatabase(
            Arguments: ["--postgres", url],
            Connect: () => new NpgsqlConnection(settings.ConnectionString),
            OpenAndMigrate: () => new PostgresDatabase(settings)
        );
    }

    private static async Task<byte[]> DecompressFileAsync(string path) =>
        Compression.Decompress(await File.ReadAllBytesAsync(path));
}
