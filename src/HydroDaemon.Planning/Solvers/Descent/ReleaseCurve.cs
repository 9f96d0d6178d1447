using System.Runtime.CompilerServices;

namespace HydroDaemon.Planning.Solvers.Descent;

/// <summary>
/// Gives a node's own profit as a function of its extra release (see <see cref="StorageDispatch"/>). The function is
/// concave and has three linear segments, one for each use of the water, from the best to the worst.
/// </summary>
internal readonly struct ReleaseCurve
{
    private readonly Segment first;
    private readonly Segment second;
    private readonly Segment third;

    /// <summary>Sorts three uses of water by falling rate. Those with equal rates keep their order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReleaseCurve(Margin firstUse, Margin secondUse, Margin thirdUse)
    {
        PutBetterFirst(ref firstUse, ref secondUse);
        PutBetterFirst(ref secondUse, ref thirdUse);
        PutBetterFirst(ref firstUse, ref secondUse);
        first = new Segment(firstUse.Rate, End: firstUse.Room);
        second = new Segment(secondUse.Rate, End: first.End + secondUse.Room);
        third = new Segment(thirdUse.Rate, End: second.End + thirdUse.Room);
    }

    /// <summary>The margin of releasing more, which is that of the best use that is not yet exhausted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Margin ReleaseMore(double extraRelease, double tolerance)
    {
        if (extraRelease < first.End - tolerance)
        {
            return new Margin(first.Slope, first.End - extraRelease);
        }

        if (extraRelease < second.End - tolerance)
        {
            return new Margin(second.Slope, second.End - extraRelease);
        }

        if (extraRelease < third.End - tolerance)
        {
            return new Margin(third.Slope, third.End - extraRelease);
        }

        return Margin.Blocked;
    }

    /// <summary>The margin of releasing less, which gives up the worst use that gets any water.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Margin ReleaseLess(double extraRelease, double tolerance)
    {
        if (extraRelease > second.End + tolerance)
        {
            return new Margin(-third.Slope, extraRelease - second.End);
        }

        if (extraRelease > first.End + tolerance)
        {
            return new Margin(-second.Slope, extraRelease - first.End);
        }

        if (extraRelease > tolerance)
        {
            return new Margin(-first.Slope, extraRelease);
        }

        return Margin.Blocked;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void PutBetterFirst(ref Margin earlier, ref Margin later)
    {
        if (later.Rate > earlier.Rate)
        {
            var better = later;
            later = earlier;
            earlier = better;
        }
    }

    /// <summary>Holds the slope of a segment, and the extra release at which it ends.</summary>
    private readonly record struct Segment(double Slope, double End);
}
