namespace HydroDaemon.Planning.Forecasting.Shapes;

/// <summary>Says how the hours of one coming day may differ from that day's mean, in one series.</summary>
/// <param name="Expected">By local hour, the expected difference, in the unit of the series.</param>
/// <param name="Surprises">
/// For each of some past days and by local hour, how far that day differed from this expectation. The days are ordered by
/// their own mean of the series that ranks the hours, from the lowest up.
/// </param>
internal sealed record DayShape(double[] Expected, double[][] Surprises);
