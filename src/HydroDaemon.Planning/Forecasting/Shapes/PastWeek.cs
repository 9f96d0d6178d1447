using NodaTime;

namespace HydroDaemon.Planning.Forecasting.Shapes;

/// <summary>Holds the shapes of one past week. A series that has no shape in it has a null row.</summary>
/// <param name="Weight">The weight for the week's age and completeness.</param>
/// <param name="ByHour">The shapes by series and hour of the week, with NaN in gaps.</param>
/// <param name="ByCell">The shapes by series and cell, and then each cell's share of peak hours.</param>
internal sealed record PastWeek(LocalDate Monday, double Weight, double[]?[] ByHour, double[]?[] ByCell)
{
    // The standard deviation of the bell curve that gives extra weight to the same time of year.
    private const double SeasonWidthDays = 28;

    private const double DaysPerYear = 365.25;

    private readonly int midweekDayOfYear = WeekHours.MidweekOf(Monday).DayOfYear;

    /// <summary>How alike the seasons of two days of the year are: 1 for the same day, and near 0 months apart.</summary>
    public static double SeasonalLikeness(int dayOfYear, int otherDayOfYear)
    {
        var distance = Math.IEEERemainder(dayOfYear - otherDayOfYear, DaysPerYear) / SeasonWidthDays;
        return Math.Exp(-distance * distance / 2);
    }

    /// <summary>How alike this week's season is to that of a day.</summary>
    public double LikenessToSeasonOf(LocalDate day) => SeasonalLikeness(midweekDayOfYear, day.DayOfYear);

    /// <summary>The weight, raised to as much as double the nearer the day is to the week's time of year.</summary>
    public double WeightInSeasonOf(LocalDate day) => Weight * (1 + LikenessToSeasonOf(day));
}
