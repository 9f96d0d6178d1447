using System.Diagnostics;
using HydroDaemon.Contracts;
using HydroDaemon.Files.Bids;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning;
using HydroDaemon.Service.Ingestion.Requests;
using HydroDaemon.Service.Ingestion.Senders;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Telemetry;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using NodaTime;

namespace HydroDaemon.Service.Ingestion;

/// <summary>
/// The one way in for messages, whether from the bus, from HTTP or from a recording. Once a method has returned,
/// the message is stored and may be acknowledged.
/// </summary>
/// <remarks>A sender can cancel only the checks. Once a message has a verdict, it is stored and logged in any case.</remarks>
internal sealed partial class MessageIngestor(
    JournalProjector projector,
    JournalWriter journalWriter,
    RefusedMessageStore refusedMessages,
    BidStore bids,
    RequestChecker requests,
    IOptions<BusOptions> busOptions,
    IClock clock,
    DaemonMetrics metrics,
    DaemonTracing tracing,
    ILogger<MessageIngestor> logger
) : IMessageSink
{
    // Of a message that is refused for its size, enough is kept to recognise it.
    private const int KeptBytesOfOversizedMessage = 4096;

    private static readonly Dictionary<Verdict, string> VerdictNames = Enum.GetValues<Verdict>()
        .ToDictionary(verdict => verdict, verdict => DisplayText.GetWireName(verdict));

    Task IMessageSink.StoreAsync(string type, byte[] body, CancellationToken cancellation)
    {
        if (busOptions.Value.FindRefusal(type) is not { } refusal)
        {
            return IngestAsync(type, body, cancellation);
        }

        var receipt = new Receipt(Verdict.Refused, MessageReader.FindId(body), refusal);
        return RecordVerdictAsync(BusOptions.BarredPrefix + type, body, receipt);
    }

    /// <summary>Stores a message from a sender who has no named token.</summary>
    public Task<Receipt> IngestAsync(string type, byte[] body, CancellationToken cancellation) =>
        IngestAsync(type, body, tokenName: null, cancellation);

    /// <summary>Stores a message in the journal or, with the reason, among the refused ones.</summary>
    /// <param name="tokenName">The name of the sender's token, if it has one.</param>
    public async Task<Receipt> IngestAsync(string type, byte[] body, string? tokenName, CancellationToken cancellation)
    {
        var receipt = await SubmitAsync(type, body, tokenName, cancellation);
        await RecordVerdictAsync(type, body, receipt);
        return receipt;
    }

    /// <summary>Offers a refused message again. If it is refused again, it stays, with the new reason.</summary>
    public async Task<Receipt> RetryAsync(RefusedMessage message, string? tokenName, CancellationToken cancellation)
    {
        if (message.Type.StartsWith(BusOptions.BarredPrefix, StringComparison.Ordinal))
        {
            return new Receipt(Verdict.Refused, MessageReader.FindId(message.Body), message.Reason);
        }

        var receipt = await SubmitAsync(message.Type, message.Body, tokenName, cancellation);
        var newReason = receipt.IsRejected() ? receipt.Reason : null;
        await refusedMessages.SettleAsync(message.Number, newReason, CancellationToken.None);
        return receipt;
    }

    /// <summary>Stores a message in the journal, but keeps no refused one. It is for a person who can mend it.</summary>
    public async Task<Receipt> SubmitAsync(string type, byte[] body, string? tokenName, CancellationToken cancellation)
    {
        using var span = tracing.StartIngest(Excerpt.Shorten(type));
        var receipt = await requests.RunInTurnAsync(
            type,
            () => ValidateAndAppendAsync(type, body, tokenName, span, cancellation),
            cancellation
        );
        span?.SetTag("messaging.message.id", receipt.Id);
        span?.SetTag("hydrodaemon.message.status", VerdictNames[receipt.Status]);
        return receipt;
    }

    // Whatever a message does to its reader, it must not be delivered again and block those behind it.
    private static bool IsFaultOfMessage(Exception exception) =>
        exception is InputException or ArgumentException or OverflowException or FormatException;

    private static Receipt CreateReceiptForKnownId(AppendStatus status, string id) =>
        status == AppendStatus.Repeat
            ? new Receipt(Verdict.Repeat, id)
            : new Receipt(
                Verdict.Conflict,
                id,
                $"the id '{id}' was already used for other content. A correction needs a new id."
            );

    private static Receipt CreateReceiptForNewEntry(CheckedEntry stored, byte[] body)
    {
        var entry = stored.Decoded.Entry;
        var verdict = entry.Held is null ? Verdict.Accepted : Verdict.Held;
        var reason = entry.Held ?? (stored.Decoded.Content as SeriesMessage)?.DescribeLeftOutValues();
        return new Receipt(verdict, entry.Id, reason)
        {
            Note = stored.Note ?? IdleValueNotes.Find(stored.Decoded, body),
        };
    }

    private async Task RecordVerdictAsync(string type, byte[] body, Receipt receipt)
    {
        var shownType = Excerpt.Shorten(type);
        if (receipt.IsRejected())
        {
            var keptBody = body.Length > MessageReader.MaxBytes ? body[..KeptBytesOfOversizedMessage] : body;
            var now = clock.GetCurrentInstant();
            await refusedMessages.AddAsync(now, shownType, receipt.Reason!, keptBody, CancellationToken.None);
        }

        var level = receipt.Reason is null ? LogLevel.Information : LogLevel.Warning;
        LogVerdict(level, receipt.Status, shownType, receipt.Id ?? "", receipt.Reason ?? receipt.Note ?? "");
        metrics.CountMessage(VerdictNames[receipt.Status]);
    }

    private async Task<Receipt> ValidateAndAppendAsync(
        string type,
        byte[] body,
        string? tokenName,
        Activity? span,
        CancellationToken cancellation
    )
    {
        Message? message = null;
        CheckedEntry checkedEntry;
        try
        {
            message = Authorship.Sign(MessageReader.Read(type, body), tokenName);
            var knownStatus = await requests.CompareWithJournalAsync(message, cancellation);
            if (knownStatus != AppendStatus.New)
            {
                return CreateReceiptForKnownId(knownStatus, message.Id);
            }

            var decoded = await ValidateAsync(message, cancellation);
            checkedEntry = await requests.CheckAsync(decoded, cancellation);
        }
        catch (Exception exception) when (IsFaultOfMessage(exception))
        {
            return new Receipt(Verdict.Refused, message?.Id ?? MessageReader.FindId(body), exception.Message);
        }

        tracing.Remember(message.Id, span);
        var appended = await journalWriter.AppendAsync(checkedEntry.Decoded);
        return appended.Status == AppendStatus.New
            ? CreateReceiptForNewEntry(checkedEntry with { Decoded = appended.Decoded }, body)
            : CreateReceiptForKnownId(appended.Status, message.Id);
    }

    private async ValueTask<DecodedEntry> ValidateAsync(Message message, CancellationToken cancellation)
    {
        // The journal keeps milliseconds, and what is applied from memory must equal what is read back.
        var now = Instant.FromUnixTimeMilliseconds(clock.GetCurrentInstant().ToUnixTimeMilliseconds());

        // Values are judged against the history of their series, which a case that has just arrived may still lack.
        if (projector.Unguarded.MayAwaitHistories)
        {
            await projector.CatchUpAsync(cancellation);
        }

        DecodedEntry decoded;
        try
        {
            decoded = new MessageValidator(projector.Unguarded, now).Validate(message);
        }
        catch (InputException)
        {
            // Another instance may just have added the case or the held message that this one names.
            await projector.CatchUpAsync(cancellation);
            decoded = new MessageValidator(projector.Unguarded, now).Validate(message);
        }

        if (message is BidApproval approval)
        {
            var bid = await bids.FindAsync(approval.Case, approval.BidId, cancellation);
            BidRecord.ValidateApproval(approval, bid, now);
        }

        return decoded;
    }

    [LoggerMessage(Message = "{Verdict} {MessageType} {MessageId} {Reason}")]
    private partial void LogVerdict(
        LogLevel level,
        Verdict verdict,
        string messageType,
        string messageId,
        string reason
    );
}
