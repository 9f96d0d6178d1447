using Npgsql;

namespace HydroDaemon.Tests.Rigs;

/// <summary>A private PostgreSQL on loopback.</summary>
internal sealed class PostgresServer : IAsyncDisposable
{
    public const string Password = "only-for-this-test-4711";

    private const string User = "hydro";
    private const string InstallFolder = "/usr/lib/postgresql";

    private static readonly string? ProgramFolder = FindProgramFolder();

    private readonly ScratchFolder folder = new();
    private readonly int port = Ports.FindFree();
    private int databaseCount;

    private PostgresServer() { }

    public static bool IsInstalled => ProgramFolder is not null;

    private string DataFolder => folder["data"];

    /// <summary>Creates a server, and starts it.</summary>
    public static async Task<PostgresServer> CreateAsync()
    {
        var server = new PostgresServer();
        await server.CreateDataFolderAsync();
        await server.StartAsync();
        return server;
    }

    /// <summary>Returns the SQL that would recreate a database.</summary>
    public static Task<string> DumpAsync(string url) =>
        Shell.RunAsync($"{ProgramFolder}/pg_dump", "--no-owner", "--no-privileges", "--inserts", url);

    /// <summary>Runs a client program, such as <c>pg_restore</c>, and returns its output.</summary>
    public static Task<string> RunClientAsync(string program, params string[] arguments) =>
        Shell.RunAsync([$"{ProgramFolder}/{program}", .. arguments]);

    public Task StartAsync()
    {
        var serverOptions = $"-p {port} -c listen_addresses=127.0.0.1 -k {folder.Path}";
        return RunAsync("pg_ctl", "start", "--wait", "-D", DataFolder, "--log", folder["log"], "-o", serverOptions);
    }

    /// <summary>Stops it without a checkpoint, and without a word to its clients.</summary>
    public Task CrashAsync() => RunAsync("pg_ctl", "stop", "--wait", "-D", DataFolder, "--mode=immediate");

    /// <summary>Signals the server and all its backends. STOP freezes them with their connections open, until CONT.</summary>
    public async Task SendSignalAsync(string signal)
    {
        var pidFile = await File.ReadAllLinesAsync(Path.Combine(DataFolder, "postmaster.pid"));
        var serverId = pidFile[0];
        var children = $"$(grep -ls '^PPid:.{serverId}$' /proc/[0-9]*/status | cut -d/ -f3)";
        await Shell.RunAsync("sh", "-c", $"kill -{signal} {serverId} && kill -{signal} {children} || true");
    }

    /// <summary>Creates an empty database, and returns its URL.</summary>
    public string CreateDatabase()
    {
        var name = $"test{Interlocked.Increment(ref databaseCount)}";
        using var connection = new NpgsqlConnection(
            $"Host=127.0.0.1;Port={port};Username={User};Password={Password};Database=postgres;Pooling=false"
        );
        connection.Open();
        using var command = new NpgsqlCommand($"create database {name}", connection);
        command.ExecuteNonQuery();
        return $"postgres://{User}:{Password}@127.0.0.1:{port}/{name}";
    }

    public async ValueTask DisposeAsync()
    {
        var isRunning = File.Exists(Path.Combine(DataFolder, "postmaster.pid"));
        if (isRunning)
        {
            await CrashAsync();
        }

        folder.Dispose();
    }

    // Debian keeps the programs of each version in a folder of their own, off the PATH.
    private static string? FindProgramFolder()
    {
        if (!Directory.Exists(InstallFolder))
        {
            return null;
        }

        var folders = Directory.GetDirectories(InstallFolder).Select(version => $"{version}/bin");
        return folders.Where(candidate => File.Exists($"{candidate}/initdb")).Max();
    }

    private static Task<string> RunAsync(string program, params string[] arguments)
    {
        string[] command = [$"{ProgramFolder}/{program}", .. arguments];

        // PostgreSQL refuses to run as root.
        if (Environment.IsPrivilegedProcess)
        {
            command = ["runuser", "-u", "postgres", "--", .. command];
        }

        return Shell.RunAsync(command);
    }

    private async Task CreateDataFolderAsync()
    {
        var passwordFile = folder.Write("password", Password);
        if (Environment.IsPrivilegedProcess)
        {
            await Shell.RunAsync("chown", "-R", "postgres", folder.Path);
        }

        await RunAsync(
            "initdb",
            $"--pgdata={DataFolder}",
            $"--username={User}",
            $"--pwfile={passwordFile}",
            "--auth=scram-sha-256",
            "--encoding=UTF8",
            "--locale=C",
            "--no-sync"
        );
    }
}
