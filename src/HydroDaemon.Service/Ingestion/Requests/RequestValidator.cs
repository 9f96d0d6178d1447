using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Service.Ingestion.Requests;

/// <summary>
/// Refuses a request that would do nothing. A request is a message whose effect depends on the time, or on what the
/// journal holds: a person's decision, or a correction.
/// </summary>
internal static class RequestValidator
{
    public static bool IsRequest(Message message) =>
        message
            is Release
                or Withdrawal
                or PlanOverride
                or ReplanRequest
                or BidApproval
                or CorrectableMessage { Replaces: not null };

    /// <summary>The id of the entry that a message corrects, lifts or withdraws.</summary>
    public static string? GetNamedId(Message message) =>
        message switch
        {
            Withdrawal withdrawal => withdrawal.WithdrawnId,
            CorrectableMessage correction => correction.Replaces,
            _ => null,
        };

    /// <param name="decoded">The entry of a message that is valid by itself.</param>
    /// <param name="named">The entry with the id of <see cref="GetNamedId"/>, if there is one.</param>
    /// <param name="projection">The caller must have it to itself.</param>
    /// <exception cref="InputException">The message could have no effect.</exception>
    public static CheckedEntry Validate(DecodedEntry decoded, JournalEntry? named, JournalProjection projection)
    {
        var now = decoded.Entry.Time;
        switch (decoded.Content)
        {
            case Withdrawal withdrawal:
                return new CheckedEntry(new WithdrawalValidator(projection, now).Resolve(withdrawal, named));
            case Release release:
                RequireWaiting(release.HeldId, projection);
                break;
            case ReplanRequest request:
                RequireNoHold(projection.GetOverrides(request.Case, now));
                break;
            case PlanOverride planOverride when planOverride.Kind != "lift":
                RequireEffect(planOverride, projection.Catalogue.GetByName(planOverride.Case).Live, now);
                break;
        }

        if (decoded.Content is not CorrectableMessage { Replaces: not null } correction)
        {
            return new CheckedEntry(decoded);
        }

        var note = new CorrectionValidator(projection.GetCase(correction.Case), now).Validate(correction, named);
        return new CheckedEntry(decoded, note);
    }

    private static void RequireWaiting(string heldId, JournalProjection projection)
    {
        if (projection.HeldMessages.Concat(projection.MootMessages).Any(held => held.Entry.Id == heldId))
        {
            return;
        }

        var cause = projection.FindRelease(heldId) switch
        {
            { Discard: true } discard => $"has been discarded by '{discard.Id}'. "
                + "To decide again, withdraw that, or send the values under a new id.",
            { } release => $"has been released by '{release.Id}'. If it is wrong, withdraw it.",
            null => "does not wait any more: later messages have corrected or confirmed it.",
        };
        throw new InputException($"the message '{heldId}' {cause}");
    }

    private static void RequireNoHold(List<Override> overrides)
    {
        if (overrides.Find(inForce => inForce.Kind == OverrideKind.Hold) is { } hold)
        {
            var until = WireJson.FormatTime(hold.Until);
            throw new InputException($"the hold '{hold.Id}' stops all plans until {until}. Lift it first.");
        }
    }

    private static void RequireEffect(PlanOverride message, LiveHorizon live, Instant now)
    {
        if (message.Until!.Value.ToInstant() <= now)
        {
            throw new InputException(
                $"'until' has passed: it is {WireJson.FormatTime(now)}. To end an override, lift it."
            );
        }

        if (message is { Kind: "shift", Value: 0, Replaces: null })
        {
            throw new InputException("a shift by 0 changes nothing. To end a shift, lift it.");
        }

        if (message.Kind == "pin")
        {
            RequireWithinHorizon(message.Time!.Value.ToInstant(), live, now);
        }
    }

    private static void RequireWithinHorizon(Instant time, LiveHorizon live, Instant now)
    {
        if (time <= now)
        {
            throw new InputException($"'time' is in the past: it is {WireJson.FormatTime(now)}.");
        }

        var horizonEnd = live.Step.PeriodsFrom(now, live.TimeZone).ElementAt(live.StageCount - 1).End;
        if (time > horizonEnd)
        {
            throw new InputException($"'time' is beyond the horizon, which ends at {WireJson.FormatTime(horizonEnd)}.");
        }
    }
}
