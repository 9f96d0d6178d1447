using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Service.Projection;

/// <summary>How large the values of a series are, without regard to their sign.</summary>
/// <param name="Days">The time that the values cover.</param>
/// <param name="Mean">Their mean over that time.</param>
internal sealed record Magnitude(double Days, double Mean, double Highest)
{
    public static readonly Magnitude Unknown = new(Days: 0, Mean: 0, Highest: 0);

    public static Magnitude Measure(ReadOnlySpan<Sample> samples)
    {
        var totalDays = 0.0;
        var weightedSum = 0.0;
        var highest = 0.0;
        foreach (var sample in samples)
        {
            var days = (sample.End - sample.Start) / (double)NodaConstants.SecondsPerDay;
            var size = Math.Abs(sample.Value);
            totalDays += days;
            weightedSum += days * size;
            highest = Math.Max(highest, size);
        }

        return totalDays > 0 ? new Magnitude(totalDays, weightedSum / totalDays, highest) : Unknown;
    }

    public Magnitude CombineWith(Magnitude other)
    {
        if (other.Days == 0)
        {
            return this;
        }

        var days = Days + other.Days;
        var mean = double.Lerp(Mean, other.Mean, other.Days / days);
        return new Magnitude(days, mean, Math.Max(Highest, other.Highest));
    }
}
