using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Files.Tables;
using NodaTime;

namespace HydroDaemon.Files.Bids;

/// <summary>
/// One revision of a bid, with all that its documents show: what <c>bid --json</c> prints, and what the daemon stores.
/// </summary>
/// <param name="Id">The id that all revisions of the bid share.</param>
/// <param name="Outcomes">What the auction may do to the plan. In the first outcome, nothing wins.</param>
/// <param name="Alpha">The share of scenarios in the CVaR.</param>
/// <param name="Warnings">What a trader should settle before submitting.</param>
/// <remarks>The property names, and their order, are a released format.</remarks>
internal sealed record BidDocument(
    string Id,
    int Revision,
    string Case,
    string Currency,
    string TimeZone,
    Instant PreparedAt,
    string PlanId,
    Instant Deadline,
    IReadOnlyList<LadderJson> Ladders,
    IReadOnlyList<BidOutcomeJson> Outcomes,
    double Alpha,
    IReadOnlyList<InputFreshness> Inputs,
    IReadOnlyList<string> Warnings
)
{
    public const string PageFileName = "bid.html";

    /// <summary>The share of the plant to which the MW, the levels and the money belong, or null for all of it.</summary>
    public double? OwnerShare { get; init; }

    public DateTimeZone Zone => DateTimeZoneProviders.Tzdb[TimeZone];

    public static string CreateId(string caseName, Instant deadline) =>
        $"{caseName}-{WireJson.FormatTimeForId(deadline)}";

    /// <summary>Lists every document of the bid but its page, which the web project renders.</summary>
    public IEnumerable<ReportFile> ListDataFiles() =>
        [
            new ReportFile("bid.xlsx", () => new BidSheets(this).CreateWorkbookAsync(CancellationToken.None)),
            ReportFile.FromBytes("bid.csv", () => new BidSheets(this).CreateStepsCsv()).WithOwnerShare(OwnerShare),
            .. BidXml.ListFiles(this),
            ReportFile.FromText("bid.json", () => WireJson.WriteIndented(this)),
        ];

    public IEnumerable<string> ListFileNames() => [PageFileName, .. ListDataFiles().Select(file => file.Name)];

    /// <summary>The path at which the daemon serves a document of this revision.</summary>
    public string GetRoute(string file) =>
        $"/api/cases/{Uri.EscapeDataString(Case)}/bids/{Uri.EscapeDataString(Id)}/{Revision}/{file}";

    public BidPrepared ToMessage() =>
        new()
        {
            Id = $"{Id}/{Revision}",
            Case = Case,
            IssuedAt = PreparedAt.ToDateTimeOffset(),
            BidId = Id,
            Revision = Revision,
            PlanId = PlanId,
            Deadline = Deadline.ToDateTimeOffset(),
            Currency = Currency,
            OwnerShare = OwnerShare,
            Inputs = Inputs,
            Steps = [.. Ladders.SelectMany(ladder => ladder.Steps, ToMessageStep)],
            Documents = ListFileNames().ToDictionary(name => name, GetRoute),
        };

    private static LadderStep ToMessageStep(LadderJson ladder, BidStepJson step) =>
        new()
        {
            Product = ladder.Product,
            Start = ladder.Start.ToDateTimeOffset(),
            End = ladder.End.ToDateTimeOffset(),
            Mw = step.Mw,
            Price = step.Price,
            Cost = WireJson.RoundToTenDigits(step.Cost),
            Chance = step.Chance is { } chance ? WireJson.RoundToTenDigits(chance) : null,
        };
}
