using HydroDaemon.Files.Formats;
using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Storage.Recovery;
using NodaTime;

namespace HydroDaemon.Service.Alerts;

/// <summary>The alert about a clock that has gone back by more than NTP would set it.</summary>
internal static class ClockAlertConditions
{
    private const string Subject = "clock";

    // The return takes a moment. Its alert stands long enough for a person or a monitor to see it.
    private static readonly Duration ShownAfterReturn = Duration.FromMinutes(10);

    public static IEnumerable<AlertCondition> List(StoredPlan? lastPlan, ClockEntry? correction, Instant clockTime)
    {
        if (lastPlan?.Time > clockTime + ClockEntry.Tolerance)
        {
            yield return ForPlanInFuture(lastPlan, clockTime);
        }
        else if (correction is not null && clockTime < correction.Time + ShownAfterReturn)
        {
            yield return ForReturn(correction);
        }
    }

    private static AlertCondition ForPlanInFuture(StoredPlan plan, Instant clockTime) =>
        new(
            AlertCodes.ClockJumped,
            Severity.Critical,
            Subject,
            $"The clock shows {WireJson.FormatTime(clockTime)}, "
                + $"but the last plan was made at {WireJson.FormatTime(plan.Time)}.",
            "Check the clock of every instance."
        );

    private static AlertCondition ForReturn(ClockEntry correction)
    {
        var action = "Check the clock of every instance, and submit no bid of that time unless it is still listed.";
        if (correction.Refused > 0)
        {
            action += $" Messages refused meanwhile: {correction.Refused}. Offer them again with 'hydrodaemon retry'.";
        }

        return new AlertCondition(
            AlertCodes.ClockJumped,
            Severity.Warning,
            Subject,
            $"The clock had been ahead, as far as {WireJson.FormatTime(correction.Reached)}. "
                + "The plans of that time are withdrawn, and the site is back in the present.",
            action
        );
    }
}
