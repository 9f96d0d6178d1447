using HydroDaemon.Contracts;
using HydroDaemon.Files.Tables;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Storage.Decisions;
using HydroDaemon.Web.Page.Shared;
using NodaTime;

namespace HydroDaemon.Web.Page.Data;

/// <summary>A person's decision or an imported file, in words.</summary>
internal sealed record DecisionRow(Instant Time, string Id, string Text, string Author)
{
    public static DecisionRow Create(JournalEntry entry, DateTimeZone zone)
    {
        var content = DecodedEntry.ReadContent(entry);
        return new DecisionRow(
            entry.Time,
            JournalLookup.GetPublicId(entry),
            Describe(content, zone),
            GetAuthor(content)
        );
    }

    private static string Describe(object content, DateTimeZone zone) =>
        content switch
        {
            BidApproval { Withdraw: true } approval => $"Took back the approval of {approval.BidId}",
            BidApproval approval => $"Approved revision {approval.Revision} of {approval.BidId}",
            PlanOverride { Kind: "lift" } lift => $"Lifted '{lift.Replaces}': {lift.Reason}",
            PlanOverride order => $"Set a {order.Kind} on '{order.Case}': {order.Reason}",
            Release { Discard: true } discard => $"Discarded '{discard.HeldId}'",
            Release release => $"Released '{release.HeldId}'",
            WithdrawalEntry { Message: { } withdrawal } => $"Withdrew {DescribeTarget(withdrawal, zone)}: "
                + withdrawal.Reason,
            _ => $"Imported values into '{((ImportEntry)content).Series}'",
        };

    private static string DescribeTarget(Withdrawal withdrawal, DateTimeZone zone)
    {
        if (withdrawal.WithdrawnId is { } id)
        {
            return $"'{id}'";
        }

        var kind = withdrawal.Forecast ? "forecasts" : "values";
        var start = DisplayText.FormatLocalTime(withdrawal.Start!.Value.ToInstant(), zone);
        var end = DisplayText.FormatLocalTime(withdrawal.End!.Value.ToInstant(), zone);
        return $"the {kind} of '{withdrawal.Series}' from {start} to {end}";
    }

    private static string GetAuthor(object content) =>
        content switch
        {
            BidApproval approval => AuthorText.Describe(approval.By, approval.Authenticated),
            PlanOverride order => AuthorText.Describe(order.By, order.Authenticated),
            Release release => AuthorText.Describe(release.By, release.Authenticated),
            WithdrawalEntry entry => AuthorText.Describe(entry.Message.By, entry.Message.Authenticated),
            _ => "",
        };
}
