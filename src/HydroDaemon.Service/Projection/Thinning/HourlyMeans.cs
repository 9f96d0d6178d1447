using HydroDaemon.Planning;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Storage.Thinning;
using NodaTime;

namespace HydroDaemon.Service.Projection.Thinning;

/// <summary>Averages minute values by the hour.</summary>
internal static class HourlyMeans
{
    // A mean reaches over gaps up to this length. Otherwise a feed whose times jitter, or that sends a minute's value
    // every few minutes, could not be thinned.
    private const long MaxGapSeconds = 5 * NodaConstants.SecondsPerMinute;

    /// <param name="values">The values, in order and without overlap.</param>
    /// <param name="cuts">The Unix seconds across which no mean is taken, in order.</param>
    public static List<ThinnedMean> Compute(List<IssuedSample> values, List<long> cuts)
    {
        List<ThinnedMean> means = [];
        var first = 0;
        for (var next = 1; next <= values.Count; next++)
        {
            if (next == values.Count || !ShareAMean(values[next - 1].Sample, values[next].Sample, cuts))
            {
                means.Add(Average(values[first..next]));
                first = next;
            }
        }

        return means;
    }

    private static bool ShareAMean(Sample earlier, Sample later, List<long> cuts)
    {
        var isSameHour = earlier.Start / NodaConstants.SecondsPerHour == later.Start / NodaConstants.SecondsPerHour;
        var nextCut = Search.FirstIndexWhere(cuts.Count, i => cuts[i] > earlier.Start);
        var isCut = nextCut < cuts.Count && cuts[nextCut] < later.End;
        return isSameHour && !isCut && later.Start - earlier.End <= MaxGapSeconds;
    }

    // The sign of the last value comes last, so that a meter ends in the state that it was in.
    private static ThinnedMean Average(List<IssuedSample> values)
    {
        var start = values[0].Sample.Start;
        var last = values[^1].Sample;
        var issuedAt = values.Max(value => value.IssuedAt);
        var hasLastSign = values.Select(value => value.Sample).ToLookup(sample => sample.Value < 0 == last.Value < 0);

        var secondsBefore = hasLastSign[false].Sum(GetSeconds);
        var secondsAfter = hasLastSign[true].Sum(GetSeconds);
        var signChange = start + ((last.End - start) * secondsBefore / (secondsBefore + secondsAfter));
        var valueBefore = secondsBefore > 0 ? hasLastSign[false].Sum(GetAmount) / secondsBefore : 0;
        var valueAfter = hasLastSign[true].Sum(GetAmount) / secondsAfter;
        return new ThinnedMean(start, signChange, last.End, valueBefore, valueAfter, issuedAt);
    }

    private static long GetSeconds(Sample sample) => sample.End - sample.Start;

    private static double GetAmount(Sample sample) => GetSeconds(sample) * sample.Value;
}
