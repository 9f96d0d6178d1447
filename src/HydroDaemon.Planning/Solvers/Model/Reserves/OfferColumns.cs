namespace HydroDaemon.Planning.Solvers.Model.Reserves;

/// <summary>Holds the columns of an offer that must be delivered in a stage.</summary>
/// <param name="Product">The index of the product in the portfolio.</param>
/// <param name="OnColumn">The binary that says whether anything is offered, or null where that does not matter.</param>
/// <param name="MaxMw">The largest size that the offer may have.</param>
internal sealed record OfferColumns(int Product, int MwColumn, int? OnColumn, double MaxMw)
{
    /// <summary>By turbine, the binary that says whether it runs for the offer, if that was chosen with it.</summary>
    public Dictionary<int, int> RunningColumns { get; init; } = [];
}
