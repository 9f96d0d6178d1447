using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Scenarios.Blocks;

namespace HydroDaemon.Planning.Plans.Resolutions;

/// <summary>Writes the notes that tell a plan's reader how finely it cuts time, and why.</summary>
internal sealed class ResolutionNotes(Case planningCase, CaseModels models, Timetable timetable)
{
    /// <summary>Lists the notes. A case without any hours needs none.</summary>
    public IEnumerable<string> List(TimeResolution resolution)
    {
        if (planningCase.Live.Chronological || models.Shapes.RankingSeries is null)
        {
            yield break;
        }

        var reason = new OrderOfHours(planningCase.Portfolio, models, timetable).FindReason();
        reason ??= resolution.LaterBlocksPerDay is null
            ? "no lake can fill or empty within a stage"
            : "nothing is uncertain";

        var nearTerm =
            $"The first {Timetable.DailyTargetDays} days are planned one by one, in {Describe(resolution.NearBlocksPerDay)}";
        var hasLaterStages = !timetable.IsInNearTerm(timetable.Stages[^1]);
        var later = hasLaterStages ? $", and later stages in {Describe(resolution.LaterBlocksPerDay)}" : "";
        yield return $"{nearTerm}{later}: {reason}.";

        var daysShareNodes =
            timetable.Stages.Count(timetable.IsInNearTerm) > timetable.NodeSpans.Count(timetable.IsInNearTerm);
        if (daysShareNodes && !models.IsCertain)
        {
            yield return "The scenarios part only where a stage starts, so each of those days knows the rest of its stage.";
        }
    }

    private static string Describe(int? blocksPerDay) =>
        blocksPerDay switch
        {
            null => "bands of hours ranked by price",
            TimeResolution.Hourly => "single hours",
            _ => $"{blocksPerDay} blocks of neighbouring hours a day",
        };
}
