using Npgsql;

namespace HydroDaemon.Tests.Rigs;

/// <summary>A private PostgreSQL on loopback.</summary>
internal sealed class PostgresServer : IAsyncDisposable
{
    public const string Password = "only-for-this-test-4711";

    private static readonly string? Programs = Directory.Exists("/usr/lib/postgresql")
        ? Directory
            .GetDirectories("/usr/lib/postgresql")
            .Select(version => $"{version}/bin")
            .Where(bin => File.Exists($"{bin}/initdb"))
            .Max()
        : null;

    private readonly ScratchFolder folder = new();
    private readonly int port = Shell.FreePort();
    private int databases;

    public static bool IsInstalled => Programs is not null;

    public static async Task<PostgresServer> Create()
    {
        var server = new PostgresServer();
        var password = server.folder.Write("password", Password);
        if (Environment.IsPrivilegedProcess)
        {
            await Shell.Run("chown", "-R", "postgres", server.folder.Path);
        }

        await Run(
            "initdb",
            "-D",
            server.folder["data"],
            "-U",
            "hydro",
            "-A",
            "scram-sha-256",
            "--pwfile",
            password,
            "-E",
            "UTF8",
            "--locale=C",
            "--no-sync"
        );
        await server.Start();
        return server;
    }

    public Task Start() =>
        Run(
            "pg_ctl",
            "start",
            "-w",
            "-D",
            folder["data"],
            "-l",
            folder["log"],
            "-o",
            $"-p {port} -c listen_addresses=127.0.0.1 -k {folder.Path}"
        );

    /// <summary>As in a crash: no checkpoint, and no goodbye to clients.</summary>
    public Task Stop() => Run("pg_ctl", "stop", "-w", "-D", folder["data"], "-m", "immediate");

    /// <summary>The URL of a new, empty database.</summary>
    public string NewDatabase()
    {
        var name = $"site{Interlocked.Increment(ref databases)}";
        using var connection = new NpgsqlConnection(
            $"Host=127.0.0.1;Port={port};Username=hydro;Password={Password};Database=postgres;Pooling=false"
        );
        connection.Open();
        Dapper.SqlMapper.Execute(connection, $"create database {name}");
        return $"postgres://hydro:{Password}@127.0.0.1:{port}/{name}";
    }

    public static Task<string> Dump(string url) =>
        Shell.Run($"{Programs}/pg_dump", "--no-owner", "--no-privileges", "--inserts", url);

    public async ValueTask DisposeAsync()
    {
        if (File.Exists(folder["data/postmaster.pid"]))
        {
            await Stop();
        }

        folder.Dispose();
    }

    // PostgreSQL refuses to run as root.
    private static Task<string> Run(string program, params string[] arguments) =>
        Shell.Run([
            .. Environment.IsPrivilegedProcess ? (string[])["runuser", "-u", "postgres", "--"] : [],
            $"{Programs}/{program}",
            .. arguments,
        ]);
}
