using NodaTime;

namespace HydroDaemon.Files.Imports.Auctions;

/// <summary>A reserve product and the period for which it is sold, in Central European time.</summary>
internal readonly record struct Delivery(string Product, LocalDateTime Start, LocalDateTime End)
{
    // These are the hours of a week's German peak (HT) and off-peak (NT) products, holidays aside.
    private const double PeakHoursPerWeek = 60;
    private const double OffPeakHoursPerWeek = 108;

    /// <summary>The headings of the cells that <see cref="FormatCells"/> returns.</summary>
    public static readonly string[] Headings = ["start", "end", "product"];

    private static readonly DateTimeZone Zone = DateTimeZoneProviders.Tzdb["CET"];

    /// <summary>Counts the hours in which the reserve must be held.</summary>
    public double CountHours()
    {
        if (Product.EndsWith("HT", StringComparison.Ordinal))
        {
            return PeakHoursPerWeek;
        }

        if (Product.EndsWith("NT", StringComparison.Ordinal))
        {
            return OffPeakHoursPerWeek;
        }

        return (Zone.AtLeniently(End) - Zone.AtLeniently(Start)).TotalHours;
    }

    public string[] FormatCells() => [$"{Start:uuuu-MM-dd HH:mm}", $"{End:uuuu-MM-dd HH:mm}", Product];
}
