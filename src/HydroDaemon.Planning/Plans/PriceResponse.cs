using NodaTime;

namespace HydroDaemon.Planning.Plans;

/// <summary>Says how the water values at a midnight move with the price of the day that ends then.</summary>
/// <remarks>
/// The cuts of a midnight are a mean over all prices that the day may have. A day that turns out dear makes the next
/// days dear too, so a scheduler that knows its prices adds <c>slope change · (mean price − expected price)</c> to the
/// slope of every cut.
/// </remarks>
/// <param name="Series">The name of the price series.</param>
/// <param name="ExpectedPrice">The day's mean that the plan expected, in the series' own unit.</param>
/// <param name="SlopeChanges">By lake name, how much its water value rises if the day's mean is higher by 1.</param>
internal sealed record PriceResponse(
    Instant Time,
    string Series,
    double ExpectedPrice,
    IReadOnlyDictionary<string, double> SlopeChanges
)
{
    /// <summary>A cut of this midnight, given the day's mean price.</summary>
    public TimedCut ApplyTo(TimedCut cut, double meanPrice)
    {
        var surprise = meanPrice - ExpectedPrice;
        var slopes = cut.Slopes.ToDictionary(
            slope => slope.Key,
            slope => slope.Value + (surprise * SlopeChanges[slope.Key])
        );
        return cut with { Slopes = slopes };
    }
}
