using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace HydroDaemon.Tests.Rigs;

internal static class Shell
{
    private static int nextPort = 20_000 + (Environment.ProcessId % 100 * 100);

    /// <summary>Runs a program to its end, and returns its output.</summary>
    public static async Task<string> Run(params string[] command)
    {
        using var process = Process.Start(
            new ProcessStartInfo(command[0], command[1..])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                WorkingDirectory = Path.GetTempPath(),
            }
        )!;
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return process.ExitCode == 0
            ? await output
            : throw new InvalidOperationException($"{command[0]} failed: {await errors}{await output}");
    }

    /// <summary>The path of a program on the PATH, or null if there is none of that name.</summary>
    public static string? FindProgram(string name)
    {
        var folders = Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator);
        return folders.Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
    }

    /// <summary>Below the ports that the system hands to clients, so that it is still free when its server comes back.</summary>
    public static int FreePort()
    {
        while (true)
        {
            using var listener = new TcpListener(IPAddress.Loopback, Interlocked.Increment(ref nextPort));
            try
            {
                listener.Start();
                return ((IPEndPoint)listener.LocalEndpoint).Port;
            }
            catch (SocketException)
            {
                // Taken.
            }
        }
    }
}
