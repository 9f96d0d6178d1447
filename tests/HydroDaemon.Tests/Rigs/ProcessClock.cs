namespace HydroDaemon.Tests.Rigs;

/// <summary>A clock that only one child process sees, through libfaketime. The machine's clock is not touched.</summary>
internal sealed class ProcessClock
{
    private const string SystemLibraries = "/usr/lib";

    private readonly string path;

    public ProcessClock(ScratchFolder folder) => path = folder.Write("clock", "+0");

    public static string? Library { get; } = FindLibrary();

    /// <summary>The variables that put a process on this clock. Its stopwatches stay real, as they do in a real jump.</summary>
    public Dictionary<string, string> Environment =>
        new()
        {
            ["LD_PRELOAD"] = Library!,
            ["FAKETIME_TIMESTAMP_FILE"] = path,
            ["FAKETIME_CACHE_DURATION"] = "1",
            ["FAKETIME_DONT_FAKE_MONOTONIC"] = "1",
            ["FAKETIME_FORCE_MONOTONIC_FIX"] = "0",
        };

    /// <summary>Sets the clock ahead of the machine's. The process follows within a second or two.</summary>
    public void SetDaysAhead(int days)
    {
        // The process must never read half a file.
        File.WriteAllText($"{path}.new", $"+{days}d");
        File.Move($"{path}.new", path, overwrite: true);
    }

    private static string? FindLibrary()
    {
        var folders = Directory.Exists(SystemLibraries) ? Directory.GetDirectories(SystemLibraries) : [];
        return folders.Select(folder => $"{folder}/faketime/libfaketimeMT.so.1").FirstOrDefault(File.Exists);
    }
}
