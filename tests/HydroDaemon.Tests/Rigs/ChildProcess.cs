using System.Collections.Concurrent;
using System.Diagnostics;

namespace HydroDaemon.Tests.Rigs;

/// <summary>A program that runs beside a test. Its output is collected, and it is killed when it is disposed.</summary>
internal sealed class ChildProcess : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> lines = [];

    public ChildProcess(ProcessStartInfo start)
    {
        // Its input stays open, as at a terminal where nobody types.
        start.RedirectStandardInput = true;
        start.RedirectStandardOutput = true;
        start.RedirectStandardError = true;

        Process = Process.Start(start)!;
        Process.OutputDataReceived += CollectLine;
        Process.ErrorDataReceived += CollectLine;
        Process.BeginOutputReadLine();
        Process.BeginErrorReadLine();
    }

    public Process Process { get; }

    /// <summary>What it has written so far, to standard output and standard error.</summary>
    public IReadOnlyCollection<string> Lines => lines;

    public string Output => string.Join('\n', lines);

    /// <summary>Returns the first line that contains a text. Throws if the program ends without writing one.</summary>
    public async Task<string> WaitForLineAsync(string text)
    {
        await Wait.UntilAsync(() => FindLine(text) is not null || Process.HasExited, () => $"'{text}' in:\n{Output}");
        if (Process.HasExited)
        {
            // This waits for its last lines to be collected.
            await Process.WaitForExitAsync();
        }

        return FindLine(text) ?? throw new InvalidOperationException($"The program ended without '{text}':\n{Output}");
    }

    public async Task<int> WaitForExitCodeAsync()
    {
        await Wait.UntilAsync(() => Process.HasExited, () => $"the program to end:\n{Output}");
        await Process.WaitForExitAsync();
        return Process.ExitCode;
    }

    /// <summary>Ends it and its children as <c>kill -9</c> does. This may be called more than once.</summary>
    public async ValueTask DisposeAsync()
    {
        Process.Kill(entireProcessTree: true);
        await Process.WaitForExitAsync();
    }

    private string? FindLine(string text) =>
        lines.FirstOrDefault(line => line.Contains(text, StringComparison.Ordinal));

    private void CollectLine(object sender, DataReceivedEventArgs line)
    {
        if (line.Data is not null)
        {
            lines.Enqueue(line.Data);
        }
    }
}
