using HydroDaemon.Files.Tables;
using NodaTime;

namespace HydroDaemon.Web.Components.Charts;

/// <summary>What the values along one side of a chart mean.</summary>
/// <param name="FromZero">Whether the axis reaches zero even if no value does.</param>
/// <param name="Zone">Set for an axis of times, whose values are Unix seconds.</param>
public sealed record Axis(string Unit, bool FromZero = true, DateTimeZone? Zone = null)
{
    internal static Axis ForTime(DateTimeZone zone) => new(zone.Id, FromZero: false, zone);

    internal static double[] ToCoordinates(IEnumerable<Instant> times) => [.. times.Select(ToCoordinate)];

    internal static double ToCoordinate(Instant time) => time.ToUnixTimeSeconds();

    internal static Instant ToInstant(double coordinate) => Instant.FromUnixTimeSeconds((long)coordinate);

    internal string FormatValue(double value) =>
        Zone is null
            ? $"{DisplayText.FormatNumber(value)} {Unit}"
            : DisplayText.FormatLocalTime(ToInstant(value), Zone);

    /// <summary>Chooses a range that holds the values, and ticks for it.</summary>
    internal AxisRange FitRange(IEnumerable<double> values)
    {
        var known = values.Where(double.IsFinite).ToList();
        if (FromZero)
        {
            known.Add(0);
        }

        return Zone is null
            ? NumberTicks.FitRange(known.Min(), known.Max(), Unit)
            : TimeTicks.FitRange(known.Min(), known.Max(), Zone);
    }
}
