using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Files.Imports;

/// <summary>Brings the values of a file into the unit of a series.</summary>
internal static class UnitConversion
{
    private const double ValueOfCent = 0.01;

    /// <summary>Converts the values, or refuses their unit. Values without a unit are taken as they are.</summary>
    /// <param name="rates">What one unit of each currency is worth.</param>
    /// <param name="file">The name by which messages call the file.</param>
    public static TimeSeries ConvertToSeriesUnit(
        SeriesDefinition series,
        FoundSeries found,
        IReadOnlyDictionary<string, double> rates,
        string file
    )
    {
        // Snow is only compared with its own past, so any unit will do.
        if (found.Unit is null || found.Unit == series.Unit || series.Kind == SeriesKind.Snow)
        {
            return found.Values;
        }

        var scale = series.IsPrice
            ? FindPriceScale(series, found, rates, file)
            : UnitScales.FindPhysicalScale(found.Unit, series.Unit);
        if (scale is null)
        {
            throw new InputException(
                $"{file}: '{found.Name}' is in {found.Unit}, "
                    + $"which does not convert to the {series.Unit} of the series '{series.Name}'. "
                    + $"If the file is wrong about its unit: {FileHints.DescribeHowToSpecify("fileUnit", "UNIT")}"
            );
        }

        return scale.IsPerInterval ? ScalePerHour(found.Values, scale.Factor) : found.Values.ScaledBy(scale.Factor);
    }

    /// <summary>
    /// Finds the scale of a price, with the exchange rate. Returns null if the unit is no such price.
    /// </summary>
    private static UnitScale? FindPriceScale(
        SeriesDefinition series,
        FoundSeries found,
        IReadOnlyDictionary<string, double> rates,
        string file
    )
    {
        if (found.Unit?.Split('/', 2) is not [var money, var quantity])
        {
            return null;
        }

        var scale = UnitScales.FindPriceScale(quantity, isReservePrice: series.Kind == SeriesKind.ReservePrice);
        if (scale is null)
        {
            return null;
        }

        var currencyOfCent = UnitScales.FindCurrencyOfCent(money);
        var fileCurrency = currencyOfCent ?? money;
        var seriesCurrency = Units.CurrencyOf(series.Unit)!;
        if (!rates.TryGetValue(fileCurrency, out var rate))
        {
            throw new InputException(
                $"{file}: '{found.Name}' is in {fileCurrency} and the series '{series.Name}' in {seriesCurrency}. "
                    + $"Give the case 'exchangeRates: {{{fileCurrency}: RATE}}'."
            );
        }

        var valueOfMoney = currencyOfCent is null ? rate : ValueOfCent * rate;
        return scale with { Factor = valueOfMoney / rates[seriesCurrency] * scale.Factor };
    }

    /// <summary>Scales each amount, and spreads it over the hours of its interval.</summary>
    private static TimeSeries ScalePerHour(TimeSeries amounts, double factor)
    {
        var samples = amounts.Samples.ToArray();
        foreach (ref var sample in samples.AsSpan())
        {
            var seconds = sample.End - sample.Start;
            sample = sample with { Value = sample.Value * factor * NodaConstants.SecondsPerHour / seconds };
        }

        return new TimeSeries(samples);
    }
}
