namespace HydroDaemon.Planning.Plans.ShortReserve;

/// <summary>Values many sizes of one lot on a linear path, with few solves.</summary>
/// <remarks>
/// Above 0 MW the binaries stay the same, so the value is concave in the size. Between two solved sizes a and b it lies
/// above their chord and below their tangents (the sandwich algorithm of Burkard, Hamacher and Rote). With the slopes
/// s(a) ≥ m ≥ s(b) of the tangents and the chord, the two bounds are furthest apart where the tangents meet:
/// <code>
/// x = a + (b − a)·(m − s(b)) / (s(a) − s(b)),   gap = (s(a) − m)·(x − a)
/// </code>
/// If the gap is small, the chord is taken, which can only overstate a cost. Otherwise the size nearest to x is solved.
/// </remarks>
/// <param name="awards">They differ only in the lot's size, which is above 0 and rises.</param>
/// <param name="tolerancePerMw">The gap that is accepted, in money for each MW of the lot.</param>
internal sealed class SizeSandwich(PathProgram path, List<double[]> awards, int lot, double tolerancePerMw)
{
    private readonly double?[] values = new double?[awards.Count];

    /// <returns>By award, its value, or null if it cannot be held.</returns>
    public double?[] ComputeValues()
    {
        FillRange(0, awards.Count - 1);
        return values;
    }

    private double SizeAt(int index) => awards[index][lot];

    private void FillRange(int first, int last)
    {
        // What cannot be held at one size cannot be held at a greater one.
        if (path.ValueOf(awards[first]) is not { } low)
        {
            return;
        }

        var high = path.ValueOf(awards[last]);
        values[first] = low.Value;
        values[last] = high?.Value;
        if (last - first <= 1)
        {
            return;
        }

        var split = high is null ? (first + last) / 2 : FindSplit(first, last, low, high);
        if (split is { } middle)
        {
            FillRange(first, middle);
            FillRange(middle, last);
            return;
        }

        for (var index = first + 1; index < last; index++)
        {
            var share = (SizeAt(index) - SizeAt(first)) / (SizeAt(last) - SizeAt(first));
            values[index] = double.Lerp(low.Value, high!.Value, share);
        }
    }

    /// <summary>
    /// Finds the inner size that is nearest to where the tangents meet, or null if the chord will do.
    /// </summary>
    private int? FindSplit(int first, int last, AwardValue low, AwardValue high)
    {
        var widthMw = SizeAt(last) - SizeAt(first);
        var chordSlope = (high.Value - low.Value) / widthMw;
        var riseOverChord = low.Slopes[lot] - chordSlope;
        var fallUnderChord = chordSlope - high.Slopes[lot];
        if (riseOverChord <= 0 || fallUnderChord <= 0)
        {
            return null;
        }

        var distanceMw = widthMw * fallUnderChord / (riseOverChord + fallUnderChord);
        var meetingMw = SizeAt(first) + distanceMw;
        if (riseOverChord * distanceMw <= tolerancePerMw * meetingMw)
        {
            return null;
        }

        return Enumerable.Range(first + 1, last - first - 1).MinBy(index => Math.Abs(SizeAt(index) - meetingMw));
    }
}
