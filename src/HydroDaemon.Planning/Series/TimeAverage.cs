namespace HydroDaemon.Planning.Series;

/// <summary>Holds the average of a series over an interval that may contain gaps.</summary>
/// <param name="Mean">The time-weighted mean of the values in the interval, or 0 if there are none.</param>
/// <param name="Coverage">The share of the interval that has values, from 0 to 1.</param>
internal readonly record struct TimeAverage(double Mean, double Coverage)
{
    /// <summary>The average over an interval that is all gap.</summary>
    public static TimeAverage None => new(Mean: 0, Coverage: 0);

    /// <summary>The mean, or NaN if the interval is all gap.</summary>
    public double MeanOrNaN => Coverage > 0 ? Mean : double.NaN;
}
