using System.Globalization;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Cases;
using NodaTime;

namespace HydroDaemon.Web.Reports;

/// <summary>Where the values of an axis are drawn.</summary>
internal sealed record Scale(
    double Least,
    double Most,
    double From,
    double To,
    string Caption,
    IReadOnlyList<(double Value, string Label)> Ticks
)
{
    public double At(double value) => From + ((To - From) * (value - Least) / (Most - Least));
}

/// <param name="Zone">Set for times, which are Unix seconds.</param>
internal sealed record Axis(string Unit, bool FromZero = true, DateTimeZone? Zone = null)
{
    public static Axis ForTime(DateTimeZone zone) => new(zone.Id, false, zone);

    public static double[] ToCoordinates(IEnumerable<Instant> times) =>
        [.. times.Select(time => (double)time.ToUnixTimeSeconds())];

    public string Show(double value) =>
        Zone is null
            ? $"{DisplayText.FormatNumber(value)} {Unit}"
            : DisplayText.FormatLocalTime(Instant.FromUnixTimeSeconds((long)value), Zone);

    public Scale Over(IEnumerable<double> values, double from, double to)
    {
        var known = values.Where(double.IsFinite).Concat(FromZero ? [0] : Array.Empty<double>()).ToList();
        var (least, most) = (known.Min(), known.Max());
        if (Zone is not null)
        {
            most = Math.Max(most, least + 3600);
            return new Scale(
                least,
                most,
                from,
                to,
                Unit,
                [
                    .. Dates(
                        new Interval(Instant.FromUnixTimeSeconds((long)least), Instant.FromUnixTimeSeconds((long)most)),
                        Zone
                    ),
                ]
            );
        }

        // 1, 2 or 5 times a power of ten, for about five ticks.
        var range = Math.Max(most - least, Math.Max(1e-3, 1e-4 * Math.Abs(most)));
        var power = Math.Pow(10, Math.Floor(Math.Log10(range / 6)));
        var step = power * Array.Find([1, 2, 5, 10, 20], factor => factor * power * 6 >= range);
        var low = Math.Floor((least / step) + 1e-6);
        var high = Math.Max(Math.Ceiling((most / step) - 1e-6), low + 1);
        var (size, word) = Math.Max(high, -low) * step >= 2e6 ? (1e6, "million ") : (1, "");
        return new Scale(
            low * step,
            high * step,
            from,
            to,
            word + Unit,
            [
                .. Enumerable
                    .Range(0, (int)(high - low) + 1)
                    .Select(i => (low + i) * step)
                    .Select(value => (value, $"{(value / size) + 0.0:#,0.######}")),
            ]
        );
    }

    private static IEnumerable<(double, string)> Dates(Interval span, DateTimeZone zone)
    {
        var days = span.Duration.TotalDays;
        var (step, format) =
            days <= 2.5 ? (CalendarStep.Hour, "d MMM HH:mm")
            : days <= 100 ? (CalendarStep.Day, "d MMM")
            : (CalendarStep.Month, "MMM uuuu");
        var starts = step.PeriodsFrom(span.Start, zone)
            .Select(period => period.Start)
            .TakeWhile(time => time <= span.End)
            .Where(time => time >= span.Start)
            .ToList();
        var every = Array.Find<int>(
            step == CalendarStep.Day ? [1, 2, 3, 7, 14, 21] : [1, 2, 3, 4, 6, 12, 24, 60, 120, 1200],
            count => starts.Count <= 7 * count
        );
        return from start in starts.Index()
            let local = start.Item.InZone(zone).LocalDateTime
            where
                (
                    step == CalendarStep.Hour ? local.Hour
                    : step == CalendarStep.Day ? start.Index
                    : (12 * local.Year) + local.Month - 1
                ) % every
                == 0
            select ((double)start.Item.ToUnixTimeSeconds(), local.ToString(format, CultureInfo.InvariantCulture));
    }
}
