using NodaTime;

namespace HydroDaemon.Planning.Series;

/// <summary>A sample is a value that holds from its start up to, but not including, its end.</summary>
/// <remarks>The times are Unix seconds rather than instants, because a history has millions of samples.</remarks>
internal readonly record struct Sample(long Start, long End, double Value)
{
    public Sample(Instant start, Instant end, double value)
        : this(start.ToUnixTimeSeconds(), end.ToUnixTimeSeconds(), value) { }

    public Interval Time => new(Instant.FromUnixTimeSeconds(Start), Instant.FromUnixTimeSeconds(End));
}
