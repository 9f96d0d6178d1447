using System.Diagnostics;

namespace HydroDaemon.Tests.Rigs;

/// <summary>Finds and runs the machine's programs.</summary>
internal static class Shell
{
    /// <summary>Runs a program to its end, and returns its output. Throws if it fails.</summary>
    public static async Task<string> RunAsync(params string[] command)
    {
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = Path.GetTempPath(),
        };
        using var process = Process.Start(start)!;

        // Both are read at once, because a program stops while either pipe is full.
        var output = process.StandardOutput.ReadToEndAsync();
        var errors = process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"{command[0]} failed: {await errors}{await output}");
        }

        return await output;
    }

    /// <summary>The path of a program on the PATH, or null if there is none of that name.</summary>
    public static string? FindProgram(string name)
    {
        var folders = Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator);
        return folders.Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
    }
}
