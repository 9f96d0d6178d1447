using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;

namespace HydroDaemon.Files.Imports;

/// <summary>Brings the values of a file into the unit of a series.</summary>
internal static class UnitConversion
{
    private static readonly Dictionary<string, (string Currency, double Share)> Coins = new(
        StringComparer.OrdinalIgnoreCase
    )
    {
        ["ct"] = ("EUR", 0.01),
        ["cent"] = ("EUR", 0.01),
        ["Rp"] = ("CHF", 0.01),
        ["Rp."] = ("CHF", 0.01),
        ["øre"] = ("NOK", 0.01),
        ["öre"] = ("SEK", 0.01),
    };

    // The unit that each converts to, its size in that, and whether it is an amount for the whole interval.
    private static readonly Dictionary<string, (string Unit, double Factor, bool IsAmount)> Physical = new(
        StringComparer.OrdinalIgnoreCase
    )
    {
        ["kW"] = ("MW", 1e-3, false),
        ["MW"] = ("MW", 1, false),
        ["MWh/h"] = ("MW", 1, false),
        ["GW"] = ("MW", 1e3, false),
        ["kWh"] = ("MW", 1e-3, true),
        ["MWh"] = ("MW", 1, true),
        ["GWh"] = ("MW", 1e3, true),
        ["TWh"] = ("MW", 1e6, true),
        ["m3/s"] = ("m3/s", 1, false),
        ["l/s"] = ("m3/s", 1e-3, false),
        ["hm3"] = ("m3/s", 1e6 / 3600, true),
    };

    /// <param name="rates">By currency, what one unit of it is worth.</param>
    public static TimeSeries ConvertToSeriesUnit(
        SeriesDefinition series,
        FoundSeries found,
        IReadOnlyDictionary<string, double> rates,
        string file
    )
    {
        // Snow is only compared with its own past, so any unit will do.
        if (found.Unit is not { } unit || unit == series.Unit || series.Kind == SeriesKind.Snow)
        {
            return found.Values;
        }

        var (factor, isAmount) = (
            series.IsPrice ? Money()
            : Physical.GetValueOrDefault(unit) is var own && own.Unit == series.Unit ? (own.Factor, own.IsAmount)
            : null
        )
            ?? throw new InputException(
                $"{file}: '{found.Name}' is in {unit}, which does not convert to the {series.Unit} of the series '{series.Name}'. "
                    + $"If the file is wrong about its unit: {FileHints.DescribeHowToSpecify("fileUnit", "UNIT")}"
            );
        return !isAmount
            ? found.Values.ScaledBy(factor)
            : new TimeSeries(
                Array.ConvertAll(found.Values.Samples.ToArray(), one =>
                    one with
                    {
                        Value = one.Value * factor * 3600 / (one.End - one.Start),
                    }
                )
            );

        (double, bool)? Money()
        {
            var isReserve = series.Kind == SeriesKind.ReservePrice;
            if (
                unit.Split('/', 2) is not [var money, var per]
                || !(per is "MWh" or "kWh" || (isReserve && per is "MW" or "MW/h" or "MW/week"))
            )
            {
                return null;
            }

            var ((currency, share), wanted) = (
                Coins.GetValueOrDefault(money, (money, 1)),
                Units.CurrencyOf(series.Unit)!
            );
            return rates.TryGetValue(currency, out var rate)
                ? (
                    share
                        * rate
                        / rates[wanted]
                        * (
                            per == "kWh" ? 1000
                            : per == "MW/week" ? 1.0 / 168
                            : 1
                        ),
                    per == "MW"
                )
                : throw new InputException(
                    $"{file}: '{found.Name}' is in {currency} and the series '{series.Name}' in {wanted}. "
                        + $"Give the case 'exchangeRates: {{{currency}: RATE}}'."
                );
        }
    }
}
