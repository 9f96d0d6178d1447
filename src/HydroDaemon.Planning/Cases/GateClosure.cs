using NodaTime;

namespace HydroDaemon.Planning.Cases;

/// <summary>When the bids for a delivery period close.</summary>
/// <param name="Before">Calendar time before the start of delivery.</param>
/// <param name="At">The local time on that day, if the gate does not simply follow the start of delivery.</param>
/// <param name="Holidays">Days without an auction. A gate that falls on one moves to the last working day before it.</param>
internal sealed record GateClosure(Period Before, LocalTime? At, IReadOnlySet<LocalDate> Holidays)
{
    public static readonly GateClosure AtDelivery = new(Period.Zero, null, new HashSet<LocalDate>());

    public Instant TimeFor(Instant deliveryStart, DateTimeZone zone)
    {
        var start = deliveryStart.InZone(zone).LocalDateTime;
        var day = start
            .Date.PlusYears(-Before.Years)
            .PlusMonths(-Before.Months)
            .PlusWeeks(-Before.Weeks)
            .PlusDays(-Before.Days);
        if (Holidays.Contains(day))
        {
            while (Holidays.Contains(day) || day.DayOfWeek >= IsoDayOfWeek.Saturday)
            {
                day = day.PlusDays(-1);
            }
        }

        var elapsed = Duration.FromSeconds((Before.Hours * 3600) + (Before.Minutes * 60) + Before.Seconds);
        return Instant.Min(deliveryStart, zone.AtLeniently(day.At(At ?? start.TimeOfDay)).ToInstant() - elapsed);
    }
}
