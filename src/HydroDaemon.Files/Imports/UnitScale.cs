namespace HydroDaemon.Files.Imports;

/// <summary>How a value in a file's unit becomes one in the unit of a series.</summary>
/// <param name="Factor">What the value is multiplied by.</param>
/// <param name="IsPerInterval">
/// Whether the value is an amount for its whole interval, such as MWh, and so is also divided by the interval's hours.
/// </param>
internal sealed record UnitScale(double Factor, bool IsPerInterval = false);
