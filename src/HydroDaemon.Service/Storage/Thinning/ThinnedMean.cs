using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Service.Storage.Thinning;

/// <summary>The mean of the minute values between two Unix seconds, at most an hour apart.</summary>
/// <remarks>
/// Negative values are averaged apart from the others, and each sign gets its share of the time. A meter's pumping
/// therefore never cancels its generation.
/// </remarks>
/// <param name="SignChange">Where the two parts meet. It is the start if all values have the same sign.</param>
/// <param name="IssuedAt">The latest issue among the values.</param>
internal readonly record struct ThinnedMean(
    long Start,
    long SignChange,
    long End,
    double ValueBefore,
    double ValueAfter,
    Instant IssuedAt
)
{
    public Sample[] ToSamples()
    {
        var after = new Sample(SignChange, End, ValueAfter);
        return SignChange == Start ? [after] : [new Sample(Start, SignChange, ValueBefore), after];
    }
}
