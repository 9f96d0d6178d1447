using System.Diagnostics;
using HydroDaemon.Contracts;
using HydroDaemon.Files.Bids;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Telemetry;
using Microsoft.Extensions.Logging;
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

    Task IMessageSink.StoreAsync(string type, byte[] body, CancellationToken cancellation) =>
        IngestAsync(type, body, cancellation);

    /// <summary>Stores a message in the journal or, with the reason, among the refused ones.</summary>
    public async Task<Receipt> IngestAsync(string type, byte[] body, CancellationToken cancellation)
    {
        var receipt = await SubmitAsync(type, body, cancellation);
        var shownType = Excerpt.Shorten(type);
        if (receipt.IsRejected())
        {
            var keptBody = body.Length > MessageReader.MaxBytes ? body[..KeptBytesOfOversizedMessage] : body;
            var now = clock.GetCurrentInstant();
            await refusedMessages.AddAsync(now, shownType, receipt.Reason!, keptBody, CancellationToken.None);
        }

        var level = receipt.Reason is null ? LogLevel.Information : LogLevel.Warning;
        LogVerdict(level, receipt.Status, shownType, receipt.Id ?? "", receipt.Reason ?? "");
        metrics.CountMessage(VerdictNames[receipt.Status]);
        return receipt;
    }

    /// <summary>Offers a refused message again. If it is refused again, it stays, with the new reason.</summary>
    public async Task<Receipt> RetryAsync(RefusedMessage message, CancellationToken cancellation)
    {
        var receipt = await SubmitAsync(message.Type, message.Body, cancellation);
        var newReason = receipt.IsRejected() ? receipt.Reason : null;
        await refusedMessages.SettleAsync(message.Number, newReason, CancellationToken.None);
        return receipt;
    }

    /// <summary>Stores a message in the journal, but keeps no refused one. It is for a person who can mend it.</summary>
    public async Task<Receipt> SubmitAsync(string type, byte[] body, CancellationToken cancellation)
    {
        using var span = tracing.StartIngest(Excerpt.Shorten(type));
        var receipt = await ValidateAndAppendAsync(type, body, span, cancellation);
        span?.SetTag("messaging.message.id", receipt.Id);
        span?.SetTag("hydrodaemon.message.status", VerdictNames[receipt.Status]);
        return receipt;
    }

    // Whatever a message does to its reader, it must not be delivered again and block those behind it.
    private static bool IsFaultOfMessage(Exception exception) =>
        exception is InputException or ArgumentException or OverflowException or FormatException;

    private static Receipt CreateReceipt(AppendStatus status, JournalEntry entry) =>
        status switch
        {
            AppendStatus.Repeat => new Receipt(Verdict.Repeat, entry.Id),
            AppendStatus.Conflict => new Receipt(
                Verdict.Conflict,
                entry.Id,
                $"the id '{entry.Id}' was already used for other content. A correction needs a new id."
            ),
            _ when entry.Held is not null => new Receipt(Verdict.Held, entry.Id, entry.Held),
            _ => new Receipt(Verdict.Accepted, entry.Id),
        };

    private async Task<Receipt> ValidateAndAppendAsync(
        string type,
        byte[] body,
        Activity? span,
        CancellationToken cancellation
    )
    {
        Message? message = null;
        DecodedEntry decoded;
        try
        {
            message = MessageReader.Read(type, body);
            decoded = await ValidateAsync(message, cancellation);
        }
        catch (Exception exception) when (IsFaultOfMessage(exception))
        {
            return new Receipt(Verdict.Refused, message?.Id ?? MessageReader.FindId(body), exception.Message);
        }

        tracing.Remember(message.Id, span);
        var status = await journalWriter.AppendAsync(decoded);
        return CreateReceipt(status, decoded.Entry);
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
