using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Service.Projection.Sensors;

namespace HydroDaemon.Service.Ingestion.LevelChecks;

/// <summary>Turns the readings of one lake into the owner's content, and tells how exact they are.</summary>
/// <param name="Index">The index of the lake among the reservoirs.</param>
internal sealed record LevelGauge(Reservoir Lake, int Index, double Capacity, double OwnerShare)
{
    // Waves and surges move a reading by this share of the capacity, or on a shallow lake by this height.
    private const double NoiseShare = 0.01;
    private const double NoiseMetres = 0.05;

    // A sensor without a signal reads the bottom of its range, give or take its noise.
    private const double EmptyShare = 0.01;

    // A round number may be chance, and a large change a jump, so neither proves a step beyond these shares.
    private const double MaxRoundingShare = 0.05;
    private const double MaxStepShare = 0.1;
    private const int MaxDecimals = 6;
    private const int ChangesToLearnStep = 10;

    /// <summary>Returns null for an intake, for an unknown name, and for a lake whose capacity follows a series.</summary>
    public static LevelGauge? Find(Portfolio portfolio, string lakeName)
    {
        foreach (var (index, lake) in portfolio.Reservoirs.Index())
        {
            var capacity = lake.MaxLevel.MaxValue ?? 0;
            if (lake.Name == lakeName && capacity > 0)
            {
                return new LevelGauge(lake, index, capacity, portfolio.OwnerShare);
            }
        }

        return null;
    }

    /// <summary>The content, or NaN if an edit of the case has made the unit of the reading unusable.</summary>
    public double GetContent(LevelReading reading) => Convert(reading.Message.Value, reading.Message.Unit);

    public bool ReadsEmpty(LevelReading reading)
    {
        var content = GetContent(reading);
        return content >= 0 && content <= EmptyShare * Capacity;
    }

    /// <summary>By how much two readings of the same level may differ, apart from their rounding.</summary>
    public double GetNoise(LevelReading reading)
    {
        var waves = NoiseMetres / Lake.LevelCurve?.MetresPerUnit(GetContent(reading));
        return Math.Max(NoiseShare * Capacity, waves ?? 0);
    }

    /// <summary>The content that the last digit of a reading stands for.</summary>
    public double GetRounding(LevelReading reading)
    {
        var value = reading.Message.Value;
        var decimals = 0;
        while (decimals < MaxDecimals && Math.Round(value, decimals) != value)
        {
            decimals++;
        }

        var nextContent = Convert(value + Math.Pow(10, -decimals), reading.Message.Unit);
        return Math.Min(nextContent - GetContent(reading), MaxRoundingShare * Capacity);
    }

    /// <summary>The smallest of the sensor's last changes, which its step cannot exceed, or null if none tells.</summary>
    public double? FindSmallestStep(LevelLog log)
    {
        var changes = new List<double>();
        for (var i = log.Accepted.Count - 1; i > 0 && changes.Count < ChangesToLearnStep; i--)
        {
            var change = Math.Abs(GetContent(log.Accepted[i]) - GetContent(log.Accepted[i - 1]));
            if (change > 0 && change <= MaxStepShare * Capacity)
            {
                changes.Add(change);
            }
        }

        return changes.Count > 0 ? changes.Min() : null;
    }

    private double Convert(double value, string unit) => Lake.ConvertToContent(value, unit, OwnerShare) ?? double.NaN;
}
