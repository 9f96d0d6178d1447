using HydroDaemon.Planning.Series;
using MathNet.Numerics.Statistics;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting;

/// <summary>What wind or solar parks can give, read from the highest output of each year. Its growth is not weather.</summary>
internal sealed class InstalledCapacity
{
    private const long Year = 365 * 86_400;

    private readonly long end;

    // From the last year back.
    private readonly List<double> peaks = [];

    public InstalledCapacity(TimeSeries history)
    {
        end = history.End.ToUnixTimeSeconds();
        for (
            var until = history.End;
            peaks.Count == 0 || (until - history.Start).TotalDays >= 300;
            until -= Duration.FromSeconds(Year)
        )
        {
            var year = history.EndingBy(until).EndingAfter(until - Duration.FromSeconds(Year)).Samples.ToArray();
            var peak =
                year.Sum(sample => sample.End - sample.Start) > Year / 2 || peaks.Count == 0
                    ? year.Select(sample => sample.Value).Quantile(0.995)
                    : 0;
            peaks.Add(peak > 0 ? peak : peaks.LastOrDefault(1));
        }
    }

    public double Today => peaks[0];

    /// <summary>On a line between the middles of the years.</summary>
    public double At(Instant time)
    {
        var yearsBack = Math.Clamp(((double)(end - time.ToUnixTimeSeconds()) / Year) - 0.5, 0, peaks.Count - 1);
        return double.Lerp(peaks[(int)yearsBack], peaks[(int)Math.Ceiling(yearsBack)], yearsBack % 1);
    }
}
