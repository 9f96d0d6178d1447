using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Service.Ingestion.Requests;

/// <summary>Checks that the <c>replaces</c> of a level, a result, an outage or an override can apply.</summary>
internal sealed class CorrectionValidator(CaseProjection caseProjection, Instant now)
{
    private readonly List<CorrectableMessage> inForce = caseProjection.GetMessagesInForce(now);

    /// <summary>Whether a level, a result or an outage lies so far back that it has stopped to matter.</summary>
    public static bool IsLongPast(Message message, Instant now)
    {
        DateTimeOffset? end = message switch
        {
            ReservoirLevel level => level.Time,
            ReserveResult result => result.End,
            Outage outage => outage.End,
            _ => null,
        };
        return end?.ToInstant() <= now - Journal.CorrectionPeriod;
    }

    /// <param name="named">The entry that the correction names, if the journal has it.</param>
    /// <returns>A note for the sender, or null.</returns>
    /// <exception cref="InputException">The correction cannot apply.</exception>
    public string? Validate(CorrectableMessage correction, JournalEntry? named)
    {
        var id = correction.Replaces!;
        var replaced = named is null ? null : ReadReplaced(correction, named);
        if (inForce.Exists(message => message.Id == id))
        {
            return null;
        }

        RequireNoRival(correction);
        if (correction is PlanOverride { Kind: "lift" })
        {
            throw new InputException(ExplainNothingToLift(id, (PlanOverride?)replaced));
        }

        if (IsLongPast(correction, now) && (replaced is null || IsLongPast(replaced, now)))
        {
            throw new InputException(
                $"'{id}' is too old to be corrected: that ends {Journal.CorrectionPeriod.Days} days after its time."
            );
        }

        if (replaced is null)
        {
            return $"no message '{id}' has come yet. This one counts, and will replace it if it comes.";
        }

        return caseProjection.IsReplaced(replaced)
            ? $"'{id}' had been replaced before. This one counts, and does not replace that correction."
            : null;
    }

    private static CorrectableMessage ReadReplaced(CorrectableMessage correction, JournalEntry named)
    {
        var type = MessageTypes.GetName(correction.GetType());
        if (named.Type != type)
        {
            throw new InputException(
                $"'{correction.Replaces}' is of the type {named.Type}, and only its own type can replace it."
            );
        }

        var replaced = (CorrectableMessage)DecodedEntry.ReadContent(named);
        if (replaced.Case != correction.Case)
        {
            throw new InputException(
                $"'{replaced.Id}' belongs to the case '{replaced.Case}'. Withdraw it, and send this without 'replaces'."
            );
        }

        return replaced;
    }

    // Two corrections may split a result or an outage between them. For the same hours, both would count.
    private static bool Collide(CorrectableMessage first, CorrectableMessage second) =>
        first switch
        {
            ReserveResult one when second is ReserveResult other => one.Product == other.Product
                && one.Start < other.End
                && other.Start < one.End,
            Outage one when second is Outage other => one.Machine == other.Machine
                && one.Start < other.End
                && other.Start < one.End,
            _ => first is PlanOverride && second is PlanOverride,
        };

    private void RequireNoRival(CorrectableMessage correction)
    {
        // Another copy of this very message may just have been stored.
        var rival = inForce
            .Where(message => message.Id != correction.Id && message.Replaces == correction.Replaces)
            .FirstOrDefault(message => Collide(message, correction));
        if (rival is not null)
        {
            throw new InputException(
                $"'{correction.Replaces}' has been replaced by '{rival.Id}', which would stay. Name that in 'replaces'."
            );
        }
    }

    private string ExplainNothingToLift(string id, PlanOverride? named)
    {
        if (named is null)
        {
            var ids = inForce.OfType<PlanOverride>().Select(planOverride => $"'{planOverride.Id}'");
            return $"there is no override '{id}'. In force: {string.Join(", ", ids.DefaultIfEmpty("none"))}.";
        }

        if (named.Kind == "lift")
        {
            return $"'{id}' is itself a lift. To bring an override back, send it under a new id.";
        }

        return caseProjection.IsReplaced(named)
            ? $"the override '{id}' has been lifted or replaced already."
            : $"the override '{id}' expired at {WireJson.FormatTime(named.Until!.Value.ToInstant())}.";
    }
}
