using NodaTime;

namespace HydroDaemon.Planning.Studies.Fits;

/// <summary>An hourly check compares real hours with simulated ones. Wind is in percent of its capacity.</summary>
/// <param name="Real">The duration curve, in the middle of each percent of the hours, from the highest down.</param>
/// <param name="Simulated">The mean of the paths' duration curves, at the same points.</param>
/// <param name="MeanAbsoluteError">Between the two curves over all hours, as a share of the real mean.</param>
/// <param name="RootMeanSquareError">Between the two curves over all hours, in the curves' unit.</param>
/// <param name="RealAutocorrelation">At each lag from one hour to a week.</param>
/// <param name="SimulatedAutocorrelation">At the same lags, as the mean over some paths.</param>
internal sealed record HourlyCheck(
    Instant From,
    Instant To,
    double[] Real,
    double[] Simulated,
    double MeanAbsoluteError,
    double RootMeanSquareError,
    double[] RealAutocorrelation,
    double[] SimulatedAutocorrelation
);
