using HydroDaemon.Contracts;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Service.Ingestion;

/// <summary>Checks that an override has the fields that its kind needs.</summary>
internal static class OverrideValidator
{
    // No level or water value comes near this, and the solvers would lose their precision.
    private const double MaxValue = 1e12;

    /// <exception cref="InputException">The override is incomplete, or could have no effect.</exception>
    public static void Validate(PlanOverride message, Portfolio portfolio)
    {
        var error = FindError(message, portfolio);
        if (error is not null)
        {
            throw new InputException(error);
        }
    }

    private static string? FindError(PlanOverride message, Portfolio portfolio)
    {
        if (message.Kind is not ("hold" or "pin" or "shift" or "lift"))
        {
            return "'kind' must be hold, pin, shift or lift.";
        }

        if (string.IsNullOrWhiteSpace(message.Reason))
        {
            return "'reason' is empty.";
        }

        if (message.Kind == "lift")
        {
            return message.Replaces is null ? "'replaces' is missing: name the override to lift." : null;
        }

        if (message.Until is null)
        {
            return "'until' is missing: an override must expire.";
        }

        return message.Kind == "hold" ? null : FindErrorOfPinOrShift(message, portfolio);
    }

    private static string? FindErrorOfPinOrShift(PlanOverride message, Portfolio portfolio)
    {
        var lake = portfolio.Reservoirs.FirstOrDefault(reservoir => reservoir.Name == message.Reservoir);
        if (lake is null || lake.IsIntake)
        {
            var names = portfolio.Reservoirs.Select(reservoir => reservoir.Name);
            return $"'reservoir' must name a lake. {Spelling.Suggest(message.Reservoir ?? "", names)}";
        }

        if (message.Value is not (> -MaxValue and < MaxValue))
        {
            return "'value' is missing, or too large.";
        }

        if (message.Kind != "pin")
        {
            return null;
        }

        if (message.Time is null)
        {
            return "'time' is missing: say when the level is to be reached.";
        }

        var isOutsideLake = message.Value < 0 || message.Value > lake.MaxLevel.MaxValue;
        var ownersPart = portfolio.OwnerShare < 1 ? "the owner's share of " : "";
        return isOutsideLake ? $"'value' must lie between 0 and {ownersPart}the max of '{lake.Name}'." : null;
    }
}
