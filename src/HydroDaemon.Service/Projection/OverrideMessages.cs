using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Messaging;
using NodaTime;

namespace HydroDaemon.Service.Projection;

/// <summary>Planners' overrides, between their messages and the planner.</summary>
internal static class OverrideMessages
{
    /// <exception cref="InputException">The override is incomplete, or could have no effect.</exception>
    public static void Check(PlanOverride order, Portfolio portfolio)
    {
        var reservoir = portfolio.Reservoirs.FirstOrDefault(one => one.Name == order.Reservoir && !one.IsIntake);
        var mistake = order switch
        {
            { Kind: not ("hold" or "pin" or "shift" or "lift") } => "'kind' must be hold, pin, shift or lift.",
            _ when string.IsNullOrWhiteSpace(order.Reason) => "'reason' is empty.",
            { Kind: "lift" } => order.Replaces is null ? "'replaces' is missing: name the override to lift." : null,
            { Until: null } => "'until' is missing: an override must expire.",
            { Kind: "hold" } => null,
            _ when reservoir is null => "'reservoir' must name a lake. "
                + Spelling.Suggest(order.Reservoir ?? "", portfolio.Reservoirs.Select(r => r.Name)),
            { Value: not (> -1e12 and < 1e12) } => "'value' is missing, or too large.",
            { Kind: "pin", Time: null } => "'time' is missing: say when the level is to be reached.",
            { Kind: "pin" } when order.Value < 0 || order.Value > reservoir.MaxLevel.MaxValue =>
                $"'value' must lie between 0 and the max of '{reservoir.Name}'.",
            _ => null,
        };
        if (mistake is not null)
        {
            throw new InputException(mistake);
        }
    }

    public static IEnumerable<Override> InForce(IEnumerable<CorrectableMessage> standing) =>
        standing
            .OfType<PlanOverride>()
            .Select(order => new Override(
                order.Id,
                Enum.Parse<OverrideKindJson>(order.Kind, ignoreCase: true).ToPlanning(),
                order.Reason,
                order.By,
                order.Until!.Value.ToInstant(),
                order.Reservoir,
                order.Time?.ToInstant(),
                order.Value
            ));

    public static PlanOverride ToMessage(Override order, string name) =>
        new()
        {
            Id = order.Id,
            Case = name,
            Kind = DisplayText.GetWireName(order.Kind.ToJson()),
            Reason = order.Reason,
            By = order.By,
            Until = order.Until.ToDateTimeOffset(),
            Reservoir = order.Reservoir,
            Time = order.Time?.ToDateTimeOffset(),
            Value = order.Value,
        };

    /// <param name="zone">That of the times, if not UTC.</param>
    public static string Describe(Override order, DateTimeZone? zone = null)
    {
        return order.Kind switch
            {
                OverrideKind.Hold => "Publication is held, so the last plan stands",
                OverrideKind.Pin => $"'{order.Reservoir}' is pinned to {order.Value} at {Show(order.Time!.Value)}",
                _ => $"The water values of '{order.Reservoir}' are shifted by {order.Value}",
            } + $", until {Show(order.Until)}{(order.By is null ? "" : $", by {order.By}")}: {order.Reason}";

        string Show(Instant time) => zone is null ? WireJson.FormatTime(time) : DisplayText.FormatLocalTime(time, zone);
    }
}
