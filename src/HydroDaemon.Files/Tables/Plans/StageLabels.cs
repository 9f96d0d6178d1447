using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Cases;
using NodaTime;

namespace HydroDaemon.Files.Tables.Plans;

/// <summary>
/// Labels the rows of a table by stage: with its number in an explicit case, and its end in a live one.
/// </summary>
internal sealed class StageLabels(Case planningCase, PlanDocument plan)
{
    // This shows a year of months in full, and every fourth week of a year of weeks.
    private const int MaxShownStages = 13;

    /// <summary>Picks evenly spaced stages, starting with the first, so that a table stays short.</summary>
    public static IEnumerable<T> PickShownStages<T>(IReadOnlyCollection<T> stages)
    {
        var stride = (int)Math.Ceiling((double)stages.Count / MaxShownStages);
        return stages.Where((_, index) => index % stride == 0);
    }

    /// <param name="liveHeader">The header of the labels where they are times.</param>
    public string ChooseHeader(string liveHeader) => plan.Live is null ? "Stage" : liveHeader;

    public string FormatStage(int stage) => plan.Live is null ? $"{stage}" : FormatTime(plan.Live.StageEnds[stage]);

    public string FormatTime(Instant time) => DisplayText.FormatLocalTime(time, planningCase.Live.TimeZone);
}
