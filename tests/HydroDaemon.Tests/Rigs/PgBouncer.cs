using System.Diagnostics;

namespace HydroDaemon.Tests.Rigs;

/// <summary>A private PgBouncer on loopback, with the configuration that the project ships.</summary>
internal sealed class PgBouncer : IAsyncDisposable
{
    private const string Program = "/usr/sbin/pgbouncer";

    private readonly ScratchFolder folder = new();
    private readonly int port = Ports.FindFree();
    private ChildProcess? child;

    private PgBouncer(Uri database)
    {
        var users = folder.Write("users", $"\"{database.UserInfo.Replace(":", "\" \"")}\"\n");
        var shipped = File.ReadAllText(Project.File("deploy/pgbouncer.ini"))
            .ReplaceOnce("port=5432", $"port={database.Port}")
            .ReplaceOnce("listen_port = 6432", $"listen_port = {port}")
            .ReplaceOnce("/etc/pgbouncer/userlist.txt", users);

        // Changing sessions and wiping them after each transaction exposes whatever relies on a session.
        const string Strictness = "server_round_robin = 1\nserver_reset_query_always = 1\nunix_socket_dir =\n";
        folder.Write("pgbouncer.ini", shipped + Strictness);
        Url = new UriBuilder(database) { Port = port }
            .Uri
            .AbsoluteUri;
    }

    public static bool IsInstalled => File.Exists(Program);

    /// <summary>The URL of the database through the pooler.</summary>
    public string Url { get; }

    public static async Task<PgBouncer> CreateAsync(string databaseUrl)
    {
        Prerequisites.AssertDeclared(Prerequisite.PgBouncer);
        var pooler = new PgBouncer(new Uri(databaseUrl));
        await pooler.StartAsync();
        return pooler;
    }

    /// <summary>Kills it with all its connections, and starts it again.</summary>
    public async Task RestartAsync()
    {
        await child!.DisposeAsync();
        await StartAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await child!.DisposeAsync();
        folder.Dispose();
    }

    private async Task StartAsync()
    {
        var start = new ProcessStartInfo(Program, [folder["pgbouncer.ini"]]);

        // PgBouncer refuses to run as root.
        if (Environment.IsPrivilegedProcess)
        {
            await Shell.RunAsync("chown", "-R", "postgres", folder.Path);
            start.ArgumentList.Insert(0, "--user=postgres");
        }

        child = new ChildProcess(start);
        await child.WaitForLineAsync("process up");
    }
}
