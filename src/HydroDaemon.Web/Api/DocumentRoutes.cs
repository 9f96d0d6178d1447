using HydroDaemon.Contracts;
using HydroDaemon.Files.Bids;
using HydroDaemon.Files.Exports;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning;
using HydroDaemon.Service.Hosting;
using HydroDaemon.Web.Reports;
using Microsoft.AspNetCore.Http;
using NodaTime;

namespace HydroDaemon.Web.Api;

internal sealed record RevisionView(
    int Revision,
    Instant PreparedAt,
    string PlanId,
    IReadOnlyList<LadderStep> Steps,
    IReadOnlyDictionary<string, string> Documents
);

internal sealed record BidView(
    string Id,
    Instant Deadline,
    BidStatus Status,
    int? ApprovedRevision,
    IReadOnlyList<RevisionView> Revisions,
    IReadOnlyList<Approval> Approvals,
    IReadOnlyList<ReserveResult> Results
)
{
    public static BidView Of(BidRecord record, Instant now) =>
        new(
            record.Latest.Id,
            record.Latest.Deadline,
            record.StatusAt(now),
            record.Approved?.Revision,
            [
                .. record
                    .Revisions.Select(bid => (Bid: bid, Message: bid.ToMessage()))
                    .Select(one => new RevisionView(
                        one.Bid.Revision,
                        one.Bid.PreparedAt,
                        one.Bid.PlanId,
                        one.Message.Steps,
                        one.Message.Documents
                    )),
            ],
            record.Approvals,
            record.Results
        );
}

/// <summary>The routes of bids and exports.</summary>
internal sealed class DocumentRoutes(Station station)
{
    public const int BidsAtOnce = 30;

    public Route[] All =>
        [
            new(
                "/api/cases/{name}/bids",
                $"The last {BidsAtOnce} bids whose deadline is before the time 'before', the latest first.",
                typeof(List<BidView>),
                (string name, string? before) =>
                    ApiRoutes.Answer(
                        200,
                        station.Bids.Before(station.Case(name).Name, Time(before), BidsAtOnce).ConvertAll(View)
                    )
            ),
            new(
                "/api/cases/{name}/bids/{id}",
                "A bid, its revisions, who approved which, and its results.",
                typeof(BidView),
                (string name, string id) => ApiRoutes.Answer(200, View(Record(name, id)))
            ),
            new(
                "/api/cases/{name}/bids/{id}/{revision}/{file}",
                "A document of a revision.",
                null,
                (string name, string id, string revision, string file) =>
                    Serve(
                        Record(name, id).Revisions.FirstOrDefault(bid => $"{bid.Revision}" == revision)?.ListFiles()
                            ?? throw NotFoundException.Of("revision", revision, []),
                        file
                    )
            ),
            new(
                "/api/cases/{name}/exports/{file}",
                "An export of the latest plan. 'until' ends the scheduler's horizon, for SHOP's files.",
                null,
                (string name, string file, string? until) =>
                {
                    var plan = station.LastPlan(name);
                    return Serve(
                        new PlanExports(station.Case(name), plan.Document, plan.Id).ListFiles(Time(until)),
                        file
                    );
                }
            ),
        ];

    // An offset's plus sign that was not escaped arrives as a space.
    private static Instant? Time(string? text) =>
        text is null
            ? null
            : WireJson.ParseTime(text.Contains('T') ? text.Replace(' ', '+') : text)
                ?? throw new InputException($"'{Excerpt.Of(text)}' is not a time such as 2024-03-31T22:00Z.");

    private static IResult Serve(IEnumerable<ReportFile> files, string name) =>
        files.FirstOrDefault(one => one.Name == name) is { } file
            ? Results.Bytes(
                file.CreateContentAsync().GetAwaiter().GetResult(),
                file.MediaType,
                Path.GetExtension(name) is ".html" or ".json" ? null : name
            )
            : throw NotFoundException.Of("file", name, files.Select(one => one.Name));

    private BidRecord Record(string name, string id) =>
        station.Bids.Get(station.Case(name).Name, id) ?? throw NotFoundException.Of("bid", id, []);

    private BidView View(BidRecord record) => BidView.Of(record, station.Clock.GetCurrentInstant());
}
