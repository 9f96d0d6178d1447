using NodaTime;

namespace HydroDaemon.Planning.Cases.Reserves;

/// <summary>A gate closure is the rule that says by when the bids for a delivery of reserve must be in.</summary>
/// <param name="Before">
/// How long before the start of delivery the gate closes. Days and longer units count on the local calendar, and hours
/// and shorter ones as elapsed time.
/// </param>
/// <param name="At">The local time of day at which it closes, or null for the time at which delivery starts.</param>
/// <param name="Holidays">
/// Days without an auction. A gate that falls on one moves to the last working day before it.
/// </param>
internal sealed record GateClosure(Period Before, LocalTime? At, IReadOnlySet<LocalDate> Holidays)
{
    /// <summary>The gate that stays open until delivery starts.</summary>
    public static readonly GateClosure AtDelivery = new(Period.Zero, At: null, Holidays: new HashSet<LocalDate>());

    /// <summary>Computes when the gate for a delivery closes, which is never after the delivery starts.</summary>
    public Instant TimeFor(Instant deliveryStart, DateTimeZone zone)
    {
        var localStart = deliveryStart.InZone(zone).LocalDateTime;
        var localGate = FindGateDay(localStart.Date).At(At ?? localStart.TimeOfDay);
        var leadSeconds =
            (Before.Hours * NodaConstants.SecondsPerHour)
            + (Before.Minutes * NodaConstants.SecondsPerMinute)
            + Before.Seconds;
        var gate = zone.AtLeniently(localGate).ToInstant() - Duration.FromSeconds(leadSeconds);
        return Instant.Min(deliveryStart, gate);
    }

    private LocalDate FindGateDay(LocalDate deliveryDay)
    {
        var day = deliveryDay
            .PlusYears(-Before.Years)
            .PlusMonths(-Before.Months)
            .PlusWeeks(-Before.Weeks)
            .PlusDays(-Before.Days);

        // Only a holiday moves a gate. One that falls on an ordinary weekend stays there.
        if (!Holidays.Contains(day))
        {
            return day;
        }

        while (!IsWorkingDay(day))
        {
            day = day.PlusDays(-1);
        }

        return day;
    }

    private bool IsWorkingDay(LocalDate day) =>
        day.DayOfWeek is not (IsoDayOfWeek.Saturday or IsoDayOfWeek.Sunday) && !Holidays.Contains(day);
}
