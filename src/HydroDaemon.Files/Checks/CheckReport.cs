namespace HydroDaemon.Files.Checks;

/// <summary>
/// What was found in a valid case. <c>check --json</c> prints it, so its names are a released format.
/// </summary>
/// <param name="Kind">Either <c>live</c> or <c>explicit</c>.</param>
/// <param name="Scenarios">The number of scenarios of an explicit case, unless it is too large for a double.</param>
/// <param name="Method">The solver that would be chosen for an explicit case.</param>
internal sealed record CheckReport(
    string Case,
    string Kind,
    int Stages,
    double? Scenarios,
    string? Method,
    IReadOnlyList<HistorySummary> Series,
    IReadOnlyList<string> Warnings
);
