using NodaTime;

namespace HydroDaemon.Demo;

/// <summary>The yearly and daily curves from which the synthetic series are built.</summary>
internal static class SyntheticShapes
{
    private const double DaysPerYear = 365.25;

    /// <summary>A cosine over the year: 1 on the peak day, and −1 half a year later.</summary>
    public static double ComputeYearlyWave(int dayOfYear, int peakDay) =>
        Math.Cos(2 * Math.PI * (dayOfYear - peakDay) / DaysPerYear);

    /// <summary>A cosine over the hours of a day: 1 at the peak hour, and −1 half a period later.</summary>
    public static double ComputeDailyWave(int hour, double peakHour, double periodHours) =>
        Math.Cos(2 * Math.PI * (hour - peakHour) / periodHours);

    /// <summary>A bell curve: 1 at its centre, and 1/e at one width from there.</summary>
    public static double ComputeBell(double position, double centre, double width) =>
        Math.Exp(-Math.Pow((position - centre) / width, 2));

    public static bool IsWeekend(LocalDate date) => date.DayOfWeek >= IsoDayOfWeek.Saturday;
}
