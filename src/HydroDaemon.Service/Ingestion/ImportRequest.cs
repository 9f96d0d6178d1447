using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Service.Ingestion;

/// <param name="Series">The series that takes the values.</param>
/// <param name="Column">Which of the file's series to take. It may be left out if the file has only one.</param>
/// <param name="Preview">Whether to report what would be stored, and store nothing.</param>
/// <param name="Force">Whether values that look like a slip of unit are stored all the same.</param>
internal sealed record ImportRequest(
    string Series,
    string? Column,
    FileHints Hints,
    bool Preview = false,
    bool Force = false
)
{
    /// <summary>Whether a file with a single series is taken under any heading.</summary>
    public bool ColumnMayLack { get; init; }
}
