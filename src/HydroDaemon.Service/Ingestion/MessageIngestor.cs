using HydroDaemon.Contracts;
using HydroDaemon.Files.Bids;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using NodaTime;
using Serilog;
using Serilog.Events;

namespace HydroDaemon.Service.Ingestion;

internal enum Verdict
{
    Accepted,
    Repeat,
    Held,
    Refused,
    Conflict,
}

internal sealed record Receipt(Verdict Status, string? Id, string? Reason = null);

/// <summary>The one way in, for HTTP, the bus and recordings. Once it has returned, the message is stored and may be acknowledged.</summary>
internal sealed class MessageIngestor(
    JournalProjector site,
    JournalWriter journal,
    RefusedMessageStore refused,
    BidStore bids,
    IClock clock,
    ILogger log
)
{
    /// <summary>Raised once a message is stored, as an entry or as refused.</summary>
    public event Action<Verdict>? Judged;

    public async Task<Receipt> Take(string type, byte[] body)
    {
        var receipt = await Enter(type, body);
        type = Excerpt.Of(type);
        if (receipt.Status is Verdict.Refused or Verdict.Conflict)
        {
            refused.Add(
                clock.GetCurrentInstant(),
                type,
                receipt.Reason!,
                body.Length > MessageReader.MaxBytes ? body[..4096] : body
            );
        }

        log.Write(
            receipt.Reason is null ? LogEventLevel.Information : LogEventLevel.Warning,
            "{Verdict} {MessageType} {MessageId} {Reason}",
            receipt.Status,
            type,
            receipt.Id ?? "",
            receipt.Reason ?? ""
        );
        Judged?.Invoke(receipt.Status);
        return receipt;
    }

    /// <summary>A message that is refused again stays, with the new reason.</summary>
    public async Task<Receipt> Retry(RefusedMessage message)
    {
        var receipt = await Enter(message.Type, message.Body);
        refused.Settle(message.Number, receipt.Status is Verdict.Refused or Verdict.Conflict ? receipt.Reason : null);
        return receipt;
    }

    /// <summary>For a sender who sees the receipt and can mend the message, so that a refused one need not be kept.</summary>
    public async Task<Receipt> Enter(string type, byte[] body)
    {
        string? id = null;
        JournalEntry entry;
        try
        {
            var message = MessageReader.Read(type, body);
            id = message.Id;
            entry = site.Admit(message, clock.GetCurrentInstant());
            if (message is BidApproval approval)
            {
                BidRecord.ValidateApproval(approval, bids.Get(approval.Case, approval.BidId), entry.Time);
            }
        }
        catch (Exception error)
            when (error is InputException or ArgumentException or OverflowException or FormatException)
        {
            // Whatever a message does to its reader, it must not come round again and block those behind it.
            return new Receipt(Verdict.Refused, id ?? MessageReader.FindId(body), error.Message);
        }

        return await journal.Append(entry) switch
        {
            AppendStatus.Repeat => new Receipt(Verdict.Repeat, id),
            AppendStatus.Conflict => new Receipt(
                Verdict.Conflict,
                id,
                $"the id '{id}' was already used for other content. A correction needs a new id."
            ),
            _ => new Receipt(entry.Held is null ? Verdict.Accepted : Verdict.Held, id, entry.Held),
        };
    }
}
