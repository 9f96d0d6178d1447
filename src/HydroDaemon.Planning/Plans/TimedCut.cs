using NodaTime;

namespace HydroDaemon.Planning.Plans;

/// <summary>
/// A timed cut says that the water left at an instant is worth at most <c>Constant + Σ slope · level</c>.
/// </summary>
/// <param name="Slopes">By lake name, in money per unit of the lake.</param>
internal sealed record TimedCut(Instant Time, double Constant, IReadOnlyDictionary<string, double> Slopes);

/// <summary>A cut gap says how well the cuts of one instant describe the value of the water left.</summary>
/// <param name="ValueAtMeanLevels">The value that the cuts give for the mean levels.</param>
/// <param name="MaxOverestimate">
/// The most by which they exceed the plan's own value, at the levels that the plan reaches.
/// </param>
internal sealed record CutGap(Instant Time, double ValueAtMeanLevels, double MaxOverestimate);
