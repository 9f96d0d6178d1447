using HydroDaemon.Contracts;
using HydroDaemon.Daemon;
using HydroDaemon.Formats;
using HydroDaemon.Planning.Bidding;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Reports;
using NodaTime;

namespace HydroDaemon.Bids;

/// <summary>One revision of a bid, with all that its documents show. It is what <c>bid --json</c> prints and what the daemon stores.</summary>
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
    IReadOnlyList<Ladder> Ladders,
    IReadOnlyList<BidOutcome> Outcomes,
    double Alpha,
    IReadOnlyList<InputFreshness> Inputs,
    IReadOnlyList<string> Warnings)
{
    public DateTimeZone Zone => DateTimeZoneProviders.Tzdb[TimeZone];

    public static string IdOf(string name, Instant deadline) => $"{name}-{Publications.Stamp.Format(deadline)}";

    public static BidDocument Of(Bid bid, int revision, SolvedPlan solved, long sequence, SolveOptions options)
    {
        var (planned, plan) = (solved.Live!.Case, solved.Plan.Live!);
        var messages = new Publications(planned, plan, sequence);
        var warnings = Concerns.AtPlanning(planned, PlanDocument.Of(solved.Plan, planned.Currency)).Select(concern => concern.Text)
            .Concat(bid.Ladders.Where(ladder => ladder is { Pricing: Pricing.PayAsBid, PastResults: < 10, Steps.Count: > 0 })
            .DistinctBy(ladder => ladder.Product)
                .Select(ladder => $"Only {ladder.PastResults} past results of '{ladder.Product}' are known, so its prices and chances are rough."))
            .Concat(planned.Portfolio.Reserves.Where(product => bid.Ladders.Any(ladder => ladder.Product == product.Name && ladder.MostMw > 0))
                .SelectMany(product => CallDoubts(planned.Portfolio, product)))
            .Concat(solved.Policy.IsCostly && !planned.Risk.IsNeutral
                ? ["The changes of the expected profit are those of the risk-weighted objective, and those of the CVaR come from a small sample."]
                : []);
        return new BidDocument(
            IdOf(planned.Name, bid.Gate), revision, planned.Name, planned.Currency, planned.Live.Zone.Id, plan.At, messages.PlanId, bid.Gate, bid.Ladders,
            BidOutcome.Of(bid, solved, options), planned.Risk.Alpha, messages.Inputs(), [.. warnings]);
    }

    public IEnumerable<ReportFile> Files() =>
    [
        ReportFile.Text("bid.html", () => BidPage.Of(this)),
        new("bid.xlsx", () => BidSheets.Workbook(this)),
        new("bid.csv", () => BidSheets.Steps(this)),
        .. BidXml.Files(this),
        ReportFile.Text("bid.json", () => Wire.Indented(this)),
    ];

    public string RouteOf(string file) => $"/api/cases/{Uri.EscapeDataString(Case)}/bids/{Uri.EscapeDataString(Id)}/{Revision}/{file}";

    public BidPrepared Message() => new()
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
        Steps = [.. Ladders.SelectMany(ladder => ladder.Steps.Select(step => new LadderStep
        {
            Product = ladder.Product,
            Start = ladder.Start.ToDateTimeOffset(),
            End = ladder.End.ToDateTimeOffset(),
            Mw = step.Mw,
            Price = step.Price,
            Cost = Wire.Round(step.Cost),
            Chance = step.Chance is { } chance ? Wire.Round(chance) : null,
        }))],
        Documents = Files().ToDictionary(file => file.Name, file => RouteOf(file.Name)),
    };

    // The plan keeps room on the machines. It does not follow a call through the river or the grid.
    private static IEnumerable<string> CallDoubts(Portfolio portfolio, ReserveProduct product) =>
        from turbine in product.Turbines.Select(index => portfolio.Turbines[index])
        let doubt = portfolio.Reservoirs[turbine.From].IsIntake ? "has no lake, so the river must bring the water"
            : portfolio.Zones[turbine.Zone].MaxSellMw is { } most
                && !(most is Constant limit && limit.Number >= portfolio.Turbines.Where(one => one.Zone == turbine.Zone).Sum(one => one.MaxMw.Highest))
            ? "lies behind maxSellMw, so the connection must have room"
            : null
        where product.Up > 0 && doubt is not null
        select $"'{turbine.Name}' {doubt} for a call of '{product.Name}'. The ladder does not check that; limit it with maxMw.";
}
