using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Service.Alerts;

/// <summary>The alerts about what the daemon is told: series, levels, held messages, overrides and case files.</summary>
internal static class InputAlertConditions
{
    public static AlertCondition ForSeries(SeriesAge input)
    {
        var series = input.Age.Series;
        var text = input.Age.MeasuredUntil is { } until
            ? $"The series '{series}' ends at {WireJson.FormatTime(until)}. "
                + "The plan lets it fade into its seasonal pattern."
            : $"The series '{series}' has no measured values, and no forecast from now on.";
        return new AlertCondition(
            AlertCodes.SeriesStale,
            Severity.Warning,
            series,
            text,
            "Check the feed, and send the missing values.",
            input.StaleFrom
        );
    }

    /// <param name="levels">The latest level of each reservoir that has one.</param>
    public static IEnumerable<AlertCondition> ForLevels(Case planningCase, IReadOnlyList<MeasuredLevel> levels)
    {
        foreach (var lake in planningCase.Portfolio.Reservoirs.Where(reservoir => !reservoir.IsIntake))
        {
            var level = levels.FirstOrDefault(level => level.Reservoir == lake.Name);
            yield return level is null ? ForMissingLevel(lake) : ForStaleLevel(level);
        }
    }

    /// <summary>One condition for each series, reservoir or product that has held messages. It names the oldest.</summary>
    public static IEnumerable<AlertCondition> ForHeldMessages(
        Case planningCase,
        IEnumerable<HeldMessage> heldMessages,
        Instant now
    )
    {
        var oldestOfEachSubject = heldMessages
            .Where(held => held.Entry.Time > now - Journal.CorrectionPeriod)
            .Where(held => JournalChange.ContentAffects(held.Message, planningCase))
            .DistinctBy(held => GetSubject(held.Message, planningCase));
        foreach (var held in oldestOfEachSubject)
        {
            var subject = GetSubject(held.Message, planningCase);
            yield return new AlertCondition(
                AlertCodes.ValueHeld,
                Severity.Warning,
                subject,
                $"The message '{held.Entry.Id}' for '{subject}' is held back: {held.Entry.Held}.",
                "If it is right, send a release for its id. If not, release it with discard, and send the right values."
            );
        }
    }

    public static AlertCondition ForOverride(Override planOverride) =>
        new(
            AlertCodes.Override,
            planOverride.Kind == OverrideKind.Hold ? Severity.Warning : Severity.Info,
            planOverride.Id,
            OverrideMessages.Describe(planOverride),
            "Lift it once its reason is gone."
        );

    public static AlertCondition ForEditError(string caseName, string error) =>
        new(
            AlertCodes.CaseInvalid,
            Severity.Warning,
            caseName,
            $"An edit was not taken, and the case runs as before: {error}",
            "Correct the file."
        );

    private static AlertCondition ForMissingLevel(Reservoir lake) =>
        new(
            AlertCodes.LevelMissing,
            Severity.Warning,
            lake.Name,
            $"No level of '{lake.Name}' has been measured. "
                + $"Plans start from the case's initial {lake.InitialLevel} {lake.Unit.Name}.",
            "Send a reservoir-level message."
        );

    private static AlertCondition ForStaleLevel(MeasuredLevel level) =>
        new(
            AlertCodes.LevelStale,
            Severity.Warning,
            level.Reservoir,
            $"The level of '{level.Reservoir}' was last measured at {WireJson.FormatTime(level.Time)}, "
                + "and is only estimated since.",
            "Send a reservoir-level message.",
            From: level.Time + CaseProjection.LevelStaleAfter
        );

    private static string GetSubject(Message message, Case planningCase) =>
        message switch
        {
            SeriesMessage values => values.Series,
            ForwardCurve curve => curve.Series,
            ReservoirLevel level => level.Reservoir,
            ReserveResult result => result.Product,
            _ => planningCase.Name,
        };
}
