using HydroDaemon.Messaging;
using HydroDaemon.Planning;
using HydroDaemon.Storage;
using NodaTime;
using Serilog;

namespace HydroDaemon.Daemon;

internal enum Verdict { Accepted, Repeat, Refused, Conflict }

internal sealed record Receipt(Verdict Status, string? Id, string? Reason = null);

/// <summary>The one way in, for HTTP, the bus and recordings. Once it has returned, the message is stored and may be acknowledged.</summary>
internal sealed class Intake(SiteFollower site, JournalWriter journal, RefusedMessages refused, IClock clock, ILogger log)
{
    /// <summary>Raised after a new entry.</summary>
    public event Action? Stored;

    public async Task<Receipt> Take(string type, byte[] body)
    {
        var now = clock.GetCurrentInstant();
        string? id = null;
        try
        {
            var message = MessageReader.Read(type, body);
            id = message.Id;
            switch (await journal.Append(Admit(message, now)))
            {
                case Appended.Repeat:
                    return new Receipt(Verdict.Repeat, id);
                case Appended.Conflict:
                    return Refuse(Verdict.Conflict, $"the id '{id}' was already used for other content. A correction needs a new id.");
                default:
                    log.Debug("Stored {MessageType} {MessageId}", type, id);
                    Stored?.Invoke();
                    return new Receipt(Verdict.Accepted, id);
            }
        }
        catch (InputException mistake)
        {
            return Refuse(Verdict.Refused, mistake.Message);
        }

        Receipt Refuse(Verdict verdict, string reason)
        {
            refused.Add(now, MessageReader.Short(type), reason, body.Length > MessageReader.MostBytes ? body[..4096] : body);
            log.Warning("Refused {MessageType} {MessageId}: {Reason}", MessageReader.Short(type), id, reason);
            return new Receipt(verdict, id, reason);
        }
    }

    // Another instance may just have added the case or the series.
    private JournalEntry Admit(Contracts.Message message, Instant now)
    {
        try
        {
            return site.Catalogue.Admit(message, now);
        }
        catch (InputException)
        {
            return site.Read(current => current.Catalogue).Admit(message, now);
        }
    }
}
