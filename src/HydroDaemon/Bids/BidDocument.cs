using HydroDaemon.Contracts;
using HydroDaemon.Formats;
using HydroDaemon.Formats.Released;
using HydroDaemon.Reports;
using NodaTime;

namespace HydroDaemon.Bids;

/// <summary>One revision of a bid, with all that its documents show. It is what <c>bid --json</c> prints and what the daemon stores.</summary>
/// <remarks>Its names are a released format.</remarks>
/// <param name="Alpha">The share of scenarios in the CVaR.</param>
/// <param name="Warnings">What a trader should settle before submitting.</param>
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
    public DateTimeZone Zone => DateTimeZoneProviders.Tzdb[TimeZone];

    public static string IdOf(string name, Instant deadline) => $"{name}-{Wire.ShowInId(deadline)}";

    public IEnumerable<ReportFile> Files() =>
        [
            ReportFile.Text("bid.html", () => BidPage.Of(this)),
            new("bid.xlsx", () => BidSheets.Workbook(this)),
            new("bid.csv", () => BidSheets.Steps(this)),
            .. BidXml.Files(this),
            ReportFile.Text("bid.json", () => Wire.Indented(this)),
        ];

    public string RouteOf(string file) =>
        $"/api/cases/{Uri.EscapeDataString(Case)}/bids/{Uri.EscapeDataString(Id)}/{Revision}/{file}";

    public BidPrepared Message() =>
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
            Inputs = Inputs,
            Steps =
            [
                .. Ladders.SelectMany(ladder =>
                    ladder.Steps.Select(step => new LadderStep
                    {
                        Product = ladder.Product,
                        Start = ladder.Start.ToDateTimeOffset(),
                        End = ladder.End.ToDateTimeOffset(),
                        Mw = step.Mw,
                        Price = step.Price,
                        Cost = Wire.Round(step.Cost),
                        Chance = step.Chance is { } chance ? Wire.Round(chance) : null,
                    })
                ),
            ],
            Documents = Files().ToDictionary(file => file.Name, file => RouteOf(file.Name)),
        };
}
