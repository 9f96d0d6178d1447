using HydroDaemon.Planning.Cases.Horizons;

namespace HydroDaemon.Planning.Valuation;

/// <summary>A recombining tree with one stage for each day, whose nodes are typical courses of that day.</summary>
/// <param name="SeriesByNode">
/// By node number, a whole path: each series by hour of the calendar, joined from that node of every day.
/// </param>
/// <param name="Prices">By day and node, the prices of the day's hours.</param>
/// <param name="Transitions">By day and node, its successors on the next day. The last day has no entry.</param>
internal sealed record PriceLattice(
    Dictionary<string, double[]>[] SeriesByNode,
    double[][][] Prices,
    Branch[][][] Transitions
);
