namespace HydroDaemon.Planning.Forecasting.Factors;

/// <summary>
/// Describes one step of a first-order autoregression: <c>x(t) = Coefficient · x(t − 1) + InnovationStdDev · z</c>,
/// where z is standard normal.
/// </summary>
internal readonly record struct Ar1Step(double Coefficient, double InnovationStdDev);
