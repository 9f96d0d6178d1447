using System.Diagnostics;

namespace HydroDaemon.Tests.Rigs;

/// <summary>A private nginx on loopback that ends TLS, with the site that the project ships.</summary>
internal sealed class Nginx : IAsyncDisposable
{
    /// <summary>The name of the site. Chromium resolves every name under localhost to loopback by itself.</summary>
    public const string HostName = "hydro.localhost";

    private const string Program = "/usr/sbin/nginx";

    private readonly ScratchFolder folder = new();
    private ChildProcess? child;

    public static bool IsInstalled => File.Exists(Program);

    public int Port { get; } = Ports.FindFree();

    /// <param name="editSite">Changes the site, after its addresses have been filled in.</param>
    public async Task StartAsync(Uri daemon, Func<string, string> editSite)
    {
        Prerequisites.AssertDeclared(Prerequisite.Nginx);
        Certificates.Write(folder);
        var site = (await File.ReadAllTextAsync(Project.File("deploy/nginx.conf")))
            .ReplaceOnce("listen 443", $"listen 127.0.0.1:{Port}")
            .ReplaceOnce("server_name hydro.example.com", $"server_name {HostName}")
            .ReplaceOnce("127.0.0.1:5080", daemon.Authority)
            .Replace("/etc/hydrodaemon", folder.Path);

        // Its own folders for temporary files belong to root.
        string[] kinds = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];
        var temporaryPaths = string.Concat(kinds.Select(kind => $"{kind}_temp_path {folder[kind]};\n"));
        var configuration = $$"""
            daemon off;
            master_process off;
            pid {{folder["pid"]}};
            error_log stderr notice;
            events {}
            http {
            access_log off;
            {{temporaryPaths}}
            {{editSite(site)}}
            }
            """;
        var path = folder.Write("nginx.conf", configuration);
        child = new ChildProcess(new ProcessStartInfo(Program, ["-e", "stderr", "-c", path]));
        await Wait.UntilAsync(() => File.Exists(folder["pid"]), () => child.Output);
    }

    public async ValueTask DisposeAsync()
    {
        if (child is not null)
        {
            await child.DisposeAsync();
        }

        folder.Dispose();
    }
}
