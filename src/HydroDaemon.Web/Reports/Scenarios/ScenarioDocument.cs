using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Planning.Studies.Fits;
using NodaTime;

namespace HydroDaemon.Web.Reports.Scenarios;

/// <summary>What <c>scenarios --json</c> prints.</summary>
/// <remarks>The property names, and their order, are a released format.</remarks>
internal sealed record ScenarioDocument(
    string Case,
    Instant At,
    IReadOnlyList<SeriesReportJson> Series,
    GraphReportJson Graph,
    IReadOnlyList<string> Notes
)
{
    public static ScenarioDocument Create(string caseName, Instant at, FitReport fit) =>
        new(caseName, at, [.. fit.Series.Select(SeriesReportJson.Of)], GraphReportJson.Of(fit.Graph), fit.Warnings);
}
