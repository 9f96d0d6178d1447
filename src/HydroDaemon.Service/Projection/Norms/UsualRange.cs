namespace HydroDaemon.Service.Projection.Norms;

/// <summary>Tells where one figure of a day, such as its level, usually lies.</summary>
/// <remarks>
/// The most extreme days at either end are left out. A wrong value that was released, that passed the checks or that
/// stands in a history file therefore sets no limit for the next.
/// </remarks>
internal readonly record struct UsualRange(double Low, double Median, double High)
{
    private const int DaysLeftOut = 2;

    // Of many days, one in so many is left out at either end.
    private const int DaysPerExtreme = 50;

    /// <summary>How far the high days lie above the ordinary ones, as a factor.</summary>
    public double Spread => Median > 0 ? High / Median : double.PositiveInfinity;

    /// <summary>Measures a figure over some days. Without any, the range is all zeros.</summary>
    public static UsualRange Measure(List<DaySummary> days, Func<DaySummary, double> figure)
    {
        if (days.Count == 0)
        {
            return default;
        }

        var values = days.Select(figure).ToArray();
        Array.Sort(values);
        var leftOut = Math.Min(Math.Max(DaysLeftOut, values.Length / DaysPerExtreme), (values.Length - 1) / 2);
        return new UsualRange(values[leftOut], values[values.Length / 2], values[^(leftOut + 1)]);
    }
}
