using System.CommandLine;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning;

namespace HydroDaemon.Commands.Options;

/// <summary>The folder that a command's <c>--out</c> names.</summary>
internal static class OutputFolder
{
    /// <summary>Refuses a path that cannot be a folder. A command calls this before it solves.</summary>
    public static void Validate(ParseResult parsed, Option<string> option)
    {
        var folder = parsed.GetValue(option);
        if (folder is not null && (folder.Length == 0 || File.Exists(folder)))
        {
            throw new InputException($"{option.Name}: '{folder}' is no folder.");
        }
    }

    /// <summary>Creates the folder and returns its path, or null if the option was not given.</summary>
    public static string? Create(ParseResult parsed, Option<string> option)
    {
        var folder = parsed.GetValue(option);
        if (folder is null)
        {
            return null;
        }

        Validate(parsed, option);
        Directory.CreateDirectory(folder);
        return folder;
    }

    /// <summary>Writes files into the folder. Does nothing if the option was not given.</summary>
    public static async Task WriteFilesAsync(
        ParseResult parsed,
        Option<string> option,
        IEnumerable<ReportFile> files,
        CancellationToken cancellation
    )
    {
        cancellation.ThrowIfCancellationRequested();
        if (Create(parsed, option) is { } folder)
        {
            await ReportFile.WriteAllAsync(files, folder);
        }
    }
}
