namespace HydroDaemon.Web.Components.Charts;

/// <summary>Maps the values of an axis to positions in the drawing.</summary>
/// <param name="Start">The position of the range's smallest value.</param>
/// <param name="End">The position of its largest value.</param>
internal sealed record Scale(AxisRange Range, double Start, double End)
{
    public double Locate(double value) => Start + ((End - Start) * (value - Range.Min) / (Range.Max - Range.Min));
}
