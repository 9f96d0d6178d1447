using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Files.Imports;

/// <summary>The file and column that hold the history of a case's series, and how they are read.</summary>
/// <param name="File">The path from the working directory.</param>
internal sealed record HistorySource(string File, string? Column, FileHints Hints)
{
    /// <summary>A text that is equal for sources that give the same values, however their paths are written.</summary>
    public string Identity => $"{Path.GetFullPath(File)}\n{Column?.ToUpperInvariant()}\n{Hints}";

    /// <summary>Returns the source of a series, or null if it names no file.</summary>
    public static HistorySource? Find(string casePath, SeriesDefinition series)
    {
        if (series.File is null)
        {
            return null;
        }

        // A case that was written on Windows must also load elsewhere.
        var relativePath = series.File.Replace('\\', '/');
        var caseFolder = Path.GetDirectoryName(casePath) ?? "";
        return new HistorySource(Path.Combine(caseFolder, relativePath), series.Column, series.Hints);
    }
}
