using System.Data.Common;
using HydroDaemon.Contracts;
using HydroDaemon.Files.Bids;
using HydroDaemon.Files.Formats;
using HydroDaemon.Service.Storage.Databases;
using HydroDaemon.Service.Storage.Decisions;
using NodaTime;

namespace HydroDaemon.Service.Storage;

/// <summary>The approvals and auction results in a part of the journal, which complete the records of bids.</summary>
internal sealed class BidAnswers
{
    /// <summary>The SQL condition that a journal entry is an approval or a result.</summary>
    /// <remarks>It is spelled as in the partial index <c>journal_of_bids</c>, so that the index is used.</remarks>
    public const string IsAnswer = $"type in ('{ApprovalType}', '{ResultType}')";

    private const string ApprovalType = "bid-approval";
    private const string ResultType = "reserve-result";

    private readonly Dictionary<string, List<Approval>> approvalsByBidId;
    private readonly List<ReserveResult> results;

    private BidAnswers(Dictionary<string, List<Approval>> approvalsByBidId, List<ReserveResult> results)
    {
        this.approvalsByBidId = approvalsByBidId;
        this.results = results;
    }

    /// <summary>Reads the answers that arrived in a period, up to a position of the journal.</summary>
    public static async Task<BidAnswers> ReadAsync(
        DbConnection connection,
        string caseName,
        Interval period,
        long position,
        CancellationToken cancellation
    )
    {
        const string SelectAnswers = $"""
            {JournalRow.Select}
            where {IsAnswer} and time between @from and @to and position <= @position
            order by position
            """;

        var from = period.Start.ToUnixTimeMilliseconds();
        var to = period.End.ToUnixTimeMilliseconds();
        var rows = await connection.QueryListAsync<JournalRow>(
            SelectAnswers,
            new
            {
                from,
                to,
                position,
            },
            cancellation
        );
        var entries = rows.ConvertAll(row => row.ToEntry());

        var results = await ReadResultsInForceAsync(connection, entries, position, cancellation);
        return new BidAnswers(GroupApprovalsByBidId(entries), results.FindAll(result => result.Case == caseName));
    }

    /// <summary>Joins the revisions of one bid with the answers to them.</summary>
    public BidRecord CreateRecord(List<BidDocument> revisions)
    {
        var ladders = revisions.SelectMany(revision => revision.Ladders).ToList();
        var ownResults = results.FindAll(result => ladders.Exists(ladder => BidRecord.IsResultFor(result, ladder)));
        var approvals = approvalsByBidId.GetValueOrDefault(revisions[0].Id, []);
        return new BidRecord(revisions, approvals, ownResults);
    }

    private static Dictionary<string, List<Approval>> GroupApprovalsByBidId(List<JournalEntry> entries)
    {
        Dictionary<string, List<Approval>> approvalsByBidId = [];
        foreach (var entry in entries.Where(entry => entry.Type == ApprovalType))
        {
            var message = WireJson.Read<BidApproval>(entry.Body);
            var approval = new Approval(entry.Time, message.Id, message.Revision, message.By, message.Withdraw)
            {
                Authenticated = message.Authenticated,
            };
            approvalsByBidId.TryAdd(message.BidId, []);
            approvalsByBidId[message.BidId].Add(approval);
        }

        return approvalsByBidId;
    }

    /// <summary>Reads the results that are neither corrected, withdrawn nor still held for an operator.</summary>
    private static async Task<List<ReserveResult>> ReadResultsInForceAsync(
        DbConnection connection,
        List<JournalEntry> entries,
        long position,
        CancellationToken cancellation
    )
    {
        var withdrawn = await ReadWithdrawnIdsAsync(connection, position, cancellation);
        List<JournalEntry> accepted = [];
        foreach (var entry in entries.Where(entry => entry.Type == ResultType && !withdrawn.Contains(entry)))
        {
            if (entry.Held is null || await IsReleasedAsync(connection, entry.Id, withdrawn, position, cancellation))
            {
                accepted.Add(entry);
            }
        }

        // A held correction replaces nothing until it is released.
        var replacedIds = accepted.Select(entry => entry.Replaces).ToHashSet();
        accepted.RemoveAll(entry => replacedIds.Contains(entry.Id));
        return accepted.ConvertAll(entry => WireJson.Read<ReserveResult>(entry.Body));
    }

    private static async Task<WithdrawnIds> ReadWithdrawnIdsAsync(
        DbConnection connection,
        long position,
        CancellationToken cancellation
    )
    {
        const string SelectWithdrawals = $"""
            {JournalRow.Select}
            where {JournalLookup.IsWithdrawal} and replaces is not null and position <= @position
            order by position
            """;

        var rows = await connection.QueryListAsync<JournalRow>(SelectWithdrawals, new { position }, cancellation);
        return new WithdrawnIds(rows.Select(row => row.ToEntry()));
    }

    /// <summary>Tells whether the first verdict on a held entry that is not withdrawn was to let it count.</summary>
    private static async Task<bool> IsReleasedAsync(
        DbConnection connection,
        string id,
        WithdrawnIds withdrawn,
        long position,
        CancellationToken cancellation
    )
    {
        const string SelectVerdicts = $"""
            {JournalRow.Select}
            where {JournalLookup.IsDecision} and type = 'release' and replaces = @id and position <= @position
            order by position
            """;

        var rows = await connection.QueryListAsync<JournalRow>(SelectVerdicts, new { id, position }, cancellation);
        var verdict = rows.Select(row => row.ToEntry()).FirstOrDefault(entry => !withdrawn.Contains(entry));
        return verdict is not null && !WireJson.Read<Release>(verdict.Body).Discard;
    }
}
