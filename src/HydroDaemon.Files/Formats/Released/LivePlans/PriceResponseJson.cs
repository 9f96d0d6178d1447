using HydroDaemon.Planning.Plans;
using NodaTime;

namespace HydroDaemon.Files.Formats.Released.LivePlans;

/// <summary>How the slopes of a midnight's cuts move with the mean price of the day before it.</summary>
internal sealed record PriceResponseJson(
    Instant Time,
    string Series,
    double ExpectedPrice,
    IReadOnlyDictionary<string, double> SlopeChanges
)
{
    public static PriceResponseJson Of(PriceResponse response) =>
        new(response.Time, response.Series, response.ExpectedPrice, response.SlopeChanges);

    public PriceResponse ToPlanning() =>
        new(Time: Time, Series: Series, ExpectedPrice: ExpectedPrice, SlopeChanges: SlopeChanges);
}
