using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Messaging;
using NodaTime;

namespace HydroDaemon.Service.Projection;

/// <summary>Translates a planner's overrides between their messages, the planning library and plain words.</summary>
internal static class OverrideMessages
{
    public static List<Override> ToOverrides(IEnumerable<CorrectableMessage> messagesInForce) =>
        [.. messagesInForce.OfType<PlanOverride>().Select(ToOverride)];

    public static PlanOverride ToMessage(Override planOverride, string caseName) =>
        new()
        {
            Id = planOverride.Id,
            Case = caseName,
            Kind = DisplayText.GetWireName(planOverride.Kind.ToJson()),
            Reason = planOverride.Reason,
            By = planOverride.By,
            Until = planOverride.Until.ToDateTimeOffset(),
            Reservoir = planOverride.Reservoir,
            Time = planOverride.Time?.ToDateTimeOffset(),
            Value = planOverride.Value,
        };

    /// <param name="zone">The zone in which times are shown. Without one they are in UTC.</param>
    public static string Describe(Override planOverride, DateTimeZone? zone = null)
    {
        var effect = planOverride.Kind switch
        {
            OverrideKind.Hold => "Publication is held, so the last plan stands",
            OverrideKind.Pin => $"'{planOverride.Reservoir}' is pinned to {planOverride.Value} "
                + $"at {FormatTime(planOverride.Time!.Value, zone)}",
            _ => $"The water values of '{planOverride.Reservoir}' are shifted by {planOverride.Value}",
        };
        var author = planOverride.By is null ? "" : $", by {planOverride.By}";
        return $"{effect}, until {FormatTime(planOverride.Until, zone)}{author}: {planOverride.Reason}";
    }

    private static Override ToOverride(PlanOverride message) =>
        new(
            message.Id,
            Enum.Parse<OverrideKindJson>(message.Kind, ignoreCase: true).ToPlanning(),
            message.Reason,
            message.By,
            message.Until!.Value.ToInstant(),
            message.Reservoir,
            message.Time?.ToInstant(),
            message.Value
        );

    private static string FormatTime(Instant time, DateTimeZone? zone) =>
        zone is null ? WireJson.FormatTime(time) : DisplayText.FormatLocalTime(time, zone);
}
