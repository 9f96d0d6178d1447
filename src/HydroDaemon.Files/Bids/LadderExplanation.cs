using HydroDaemon.Files.Formats.Released;

namespace HydroDaemon.Files.Bids;

/// <summary>Explains in one paragraph why the ladders of a product cost what they do, and end where they do.</summary>
/// <param name="ladders">The product's ladder for each delivery.</param>
internal sealed class LadderExplanation(List<LadderJson> ladders, string currency)
{
    private const string PriceFormat = "0.0";
    private const string MwFormat = "0.##";

    // The largest ladder speaks for all. If it has no steps, none has.
    private readonly LadderJson largest = ladders.MaxBy(ladder => ladder.MostMw)!;
    private readonly CostDriversJson drivers = ladders[0].Drivers;

    public string Write() => $"{largest.Product}: {string.Join(' ', ListSentences())}";

    private IEnumerable<string> ListSentences()
    {
        var hasSteps = largest.Steps.Count > 0;
        if (hasSteps)
        {
            yield return DescribeHeadroom();
        }

        if (hasSteps && drivers.MinMw > 0)
        {
            yield return $"It must also stay on at its least load of {drivers.MinMw:0.##} MW, "
                + "and the first step carries that cost.";
        }

        if (drivers.WaterValue is not null)
        {
            yield return DescribeWaterValue();
        }

        if (hasSteps)
        {
            yield return DescribePricing();
        }

        foreach (var limited in ladders.GroupBy(ladder => ladder.EndsAt))
        {
            yield return DescribeEnd(limited.Key, [.. limited]);
        }
    }

    private string DescribeHeadroom() =>
        largest.Direction switch
        {
            ReserveDirectionJson.Up => $"Each MW keeps one MW of '{drivers.Machine}' out of the dear hours.",
            ReserveDirectionJson.Down => $"Each MW keeps '{drivers.Machine}' one MW higher in the cheap hours.",
            _ =>
                $"Each MW keeps '{drivers.Machine}' one MW higher in the cheap hours, and one MW out of the dear ones.",
        };

    private string DescribeWaterValue()
    {
        var waterValues = FormatRange(ladders.Select(ladder => ladder.Drivers.WaterValue), PriceFormat);
        if (drivers.EnergyPrice is null)
        {
            return $"Its water is worth {waterValues} {currency}/MWh.";
        }

        var prices = FormatRange(ladders.Select(ladder => ladder.Drivers.EnergyPrice), PriceFormat);
        return $"Its water is worth {waterValues} {currency}/MWh, against an expected mean price of {prices}.";
    }

    private string DescribePricing()
    {
        if (largest.Pricing == PricingJson.PayAsCleared)
        {
            return "The auction pays as cleared, so each step asks its cost.";
        }

        return "The auction pays as bid, so each step asks the price at which margin times chance is greatest, "
            + $"by {largest.PastResults} past results.";
    }

    /// <param name="limited">The ladders that end at this limit.</param>
    private string DescribeEnd(LadderEndJson limit, List<LadderJson> limited)
    {
        var subject =
            limited.Count == ladders.Count ? "The ladder" : $"In {limited.Count} of {ladders.Count} deliveries it";
        var sizes = FormatRange(limited.Select(ladder => (double?)ladder.MostMw), MwFormat);
        var reason = limit switch
        {
            LadderEndJson.Machines => "the machines, or the product, allow no more.",
            LadderEndJson.OtherProducts =>
                "the rest of the range is kept for other reserve, so that all can be delivered whichever wins.",
            LadderEndJson.Water => "more could not be held in every scenario.",
            _ => $"more would cost over the cap of {largest.PriceCap:0.##} {currency}/MW/h.",
        };
        return $"{subject} ends at {sizes} MW: {reason}";
    }

    /// <summary>Writes "3 to 5", or just "3" if the lowest and the highest value look the same.</summary>
    private static string FormatRange(IEnumerable<double?> values, string format)
    {
        var knownValues = values.OfType<double>().ToList();
        var lowest = knownValues.Min().ToString(format, null);
        var highest = knownValues.Max().ToString(format, null);
        return lowest == highest ? lowest : $"{lowest} to {highest}";
    }
}
