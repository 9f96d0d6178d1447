using HydroDaemon.Planning.Series;

namespace HydroDaemon.Planning.Plans;

/// <summary>
/// An expectation holds the daily means of a series that a plan counted on. The daemon plans again when new data lies
/// far from them.
/// </summary>
/// <param name="Floor">
/// It is added to the size of an expected value before a deviation is measured as a share of it, so that a small
/// deviation from a value near 0 does not count as large.
/// </param>
internal sealed record SeriesExpectation(string Series, double Floor, Sample[] Days);
