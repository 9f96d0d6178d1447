using HydroDaemon.Files.Bids;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Service.Hosting;
using HydroDaemon.Service.Replanning;
using HydroDaemon.Web.Api;
using HydroDaemon.Web.Reports;
using NodaTime;

namespace HydroDaemon.Web.Page;

internal sealed class BidsView(Station station, Forms forms)
{
    public IEnumerable<string> Parts(Case planningCase, FormValues asked)
    {
        var (zone, now) = (planningCase.Live.TimeZone, station.Clock.GetCurrentInstant());
        var bids = station.Bids.Before(planningCase.Name, asked.Time("before", zone), DocumentRoutes.BidsAtOnce);
        var record = asked.Text("bid") is { } id
            ? station.Bids.Get(planningCase.Name, id) ?? throw NotFoundException.Of("bid", id, [])
            : bids.LastOrDefault(one => one.StatusAt(now) <= BidStatus.Approved) ?? bids.FirstOrDefault();
        if (record is null)
        {
            var next = station.Keeper.LastPlan(planningCase.Name) is { } plan
                ? BidRoutine.GetDueTimes(planningCase, plan.Live).Select(time => (Instant?)time).Min()
                : null;
            return
            [
                Frame.Section(
                    "There is no bid yet",
                    Html.Paragraph(
                        planningCase.Portfolio.Reserves.Count == 0 ? "The case has no reserve product."
                        : next is { } time ? $"The next one is prepared at {DisplayText.FormatLocalTime(time, zone)}."
                        : "One is prepared before each gate closure."
                    )
                ),
            ];
        }

        var bid = record.Revisions.FirstOrDefault(one => $"{one.Revision}" == asked.Text("revision"), record.Latest);
        var (isOpen, isApproved) = (
            record.StatusAt(now) <= BidStatus.Approved,
            record.Approved?.Revision == bid.Revision
        );
        return
        [
            Frame.Section(
                $"Deadline {DisplayText.FormatLocalTime(bid.Deadline, zone)} ({zone.Id}), revision {bid.Revision} of {record.Latest.Revision}",
                Html.Of(
                    $"<p>{Status(record):raw} {bid.ListFiles().Select(file => Frame.Download(bid.GetRoute(file.Name), file.Name)):raw}</p>"
                ),
                !isOpen
                    ? ""
                    : forms.Send(
                        $"approve-{bid.Id}-{bid.Revision}-{isApproved}",
                        "bid-approval",
                        isApproved ? "Withdraw the approval" : $"Approve revision {bid.Revision}",
                        Forms.Hidden("case", planningCase.Name),
                        Forms.Hidden("bidId", bid.Id),
                        Forms.Hidden("revision", bid.Revision),
                        isApproved ? Forms.Hidden("withdraw", true) : "",
                        Forms.Input("Your name", "by", more: "required")
                    ),
                Html.Paragraph("The daemon never submits a bid.")
            ),
            .. BidPage.Parts(bid),
            Frame.Section(
                "Revisions",
                Frame.Table(
                    ["Revision", "Prepared", "MW in all", "Approvals"],
                    record
                        .Revisions.Reverse()
                        .Select(
                            string[] (one) =>
                                [
                                    Link(record, $"revision {one.Revision}", $"&revision={one.Revision}"),
                                    DisplayText.FormatLocalTime(one.PreparedAt, zone),
                                    $"{one.Ladders.Sum(ladder => ladder.MostMw):0.#}",
                                    Html.Text(
                                        string.Join(
                                            "; ",
                                            record
                                                .Approvals.Where(approval => approval.Revision == one.Revision)
                                                .Select(approval =>
                                                    $"{(approval.Withdraw ? "withdrawn" : "approved")} by {approval.By} at {DisplayText.FormatLocalTime(approval.Time, zone)}"
                                                )
                                        )
                                    ),
                                ]
                        ),
                    ""
                )
            ),
            Frame.Section(
                "All bids",
                Frame.Table(
                    ["Deadline", "Status", "Results"],
                    bids.Select(
                        string[] (one) =>
                            [
                                Link(one, DisplayText.FormatLocalTime(one.Latest.Deadline, zone)),
                                Status(one),
                                Html.Text(
                                    string.Join(
                                        "; ",
                                        one.Results.Select(result =>
                                            $"{result.Product}: {result.Mw:0.#} MW at {result.Price:N2}"
                                        )
                                    )
                                ),
                            ]
                    ),
                    "There are none."
                ),
                bids.Count < DocumentRoutes.BidsAtOnce
                    ? ""
                    : Html.Of($"<a href=\"?before={WireJson.FormatTime(bids[^1].Latest.Deadline)}\">Earlier bids</a>")
            ),
        ];

        string Status(BidRecord one) =>
            Frame.Badge(
                one.StatusAt(now) == BidStatus.Approved ? "good" : "info",
                DisplayText.GetWireName(one.StatusAt(now))
            );
    }

    private static string Link(BidRecord bid, string text, string more = "") =>
        Html.Of($"<a href=\"?bid={Uri.EscapeDataString(bid.Latest.Id)}{more}\">{text}</a>");
}
