using HydroDaemon.Planning.Series;

namespace HydroDaemon.Web.Page.Plans;

/// <summary>Picks the measured levels that a chart has room for.</summary>
internal static class LevelExtremes
{
    // A chart is some 600 units wide, so dots in more slices than this would hide each other.
    private const int SliceCount = 200;

    /// <summary>Keeps the lowest and the highest level of each slice of time, and the last of all.</summary>
    /// <param name="levels">The levels, the earliest first.</param>
    public static List<MeasuredLevel> Select(List<MeasuredLevel> levels)
    {
        if (levels.Count <= 2 * SliceCount)
        {
            return levels;
        }

        var start = levels[0].Time;
        var sliceSeconds = Math.Max(1, (levels[^1].Time - start).TotalSeconds / SliceCount);
        List<MeasuredLevel> selected = [];
        foreach (var slice in levels.GroupBy(level => (int)((level.Time - start).TotalSeconds / sliceSeconds)))
        {
            selected.Add(slice.MinBy(level => level.Value)!);
            selected.Add(slice.MaxBy(level => level.Value)!);
        }

        selected.Add(levels[^1]);
        return [.. selected.Distinct().OrderBy(level => level.Time)];
    }
}
