using HydroDaemon.Files.Imports.Times.Stamps;
using HydroDaemon.Planning.Cases.Horizons;
using NodaTime;

namespace HydroDaemon.Files.Imports.Times;

/// <summary>Turns the numbers of periods, such as hour 1 to 24 or quarter hour 1 to 96, into times.</summary>
/// <remarks>If any number has a fraction, all of them are a spreadsheet's fractions of the day instead.</remarks>
/// <param name="numbers">The number in each row.</param>
/// <param name="areQuarterHours">Whether the heading says so. Otherwise the highest number tells.</param>
internal sealed class NumberedPeriods(List<double> numbers, bool areQuarterHours)
{
    // The day on which the clock goes back has the most periods.
    private const int MaxHoursPerDay = 25;
    private const int MaxHalfHoursPerDay = 2 * MaxHoursPerDay;

    private readonly int firstNumber = numbers.Contains(0) ? 0 : 1;
    private readonly int periodSeconds = FindPeriodSeconds(numbers.Max(), areQuarterHours);
    private readonly bool areFractions = numbers.Exists(number => !double.IsInteger(number));

    /// <summary>Moves each row from the start of its date to the start of its period.</summary>
    public void AddToDates(List<RowTime> rows, DateTimeZone zone)
    {
        var rowsByDate = Enumerable.Range(0, rows.Count).ToLookup(row => rows[row].Time.Seconds);
        foreach (var rowsOfDate in rowsByDate)
        {
            var date = rowsOfDate.Key;
            var day = CalendarStep.Day.PeriodContaining(zone.StartOfDay(Seconds.ToLocalDateTime(date).Date), zone);
            var countsElapsedTime = CountsElapsedTime(day, rowsOfDate.Max(row => numbers[row]));
            foreach (var row in rowsOfDate)
            {
                var sinceMidnight = GetSecondsSinceMidnight(numbers[row]);
                var start = countsElapsedTime
                    ? new Moment(day.Start.ToUnixTimeSeconds() + sinceMidnight, IsAbsolute: true)
                    : CreateLocalTime(date, sinceMidnight);
                rows[row] = rows[row] with { Time = start, StatedLength = areFractions ? 0 : periodSeconds };
            }
        }
    }

    private static int FindPeriodSeconds(double maxNumber, bool areQuarterHours)
    {
        if (areQuarterHours || maxNumber > MaxHalfHoursPerDay)
        {
            return Seconds.PerQuarterHour;
        }

        return maxNumber > MaxHoursPerDay ? Seconds.PerHalfHour : Seconds.PerHour;
    }

    /// <summary>
    /// Whether the numbers ignore a clock change. They do if the last one fits the day's true length, as 1 to 23 do
    /// in spring. Numbers that run to 24 on that day follow the clock.
    /// </summary>
    private bool CountsElapsedTime(Interval day, double lastNumber)
    {
        var periodCount = lastNumber + 1 - firstNumber;
        var hasClockChange = day.Hours() != NodaConstants.HoursPerDay;
        return hasClockChange && periodCount * periodSeconds == day.Duration.TotalSeconds;
    }

    private long GetSecondsSinceMidnight(double number) =>
        areFractions ? Seconds.FromFractionalDays(number) : (long)(number - firstNumber) * periodSeconds;

    private Moment CreateLocalTime(long date, long sinceMidnight)
    {
        // A fraction may be 24:00, the end of an interval. A numbered period must start before that.
        var isWithinDay = areFractions ? sinceMidnight <= Stamp.SecondsPerDay : sinceMidnight < Stamp.SecondsPerDay;
        return new Moment(isWithinDay ? date + sinceMidnight : RowTime.Nonexistent);
    }
}
