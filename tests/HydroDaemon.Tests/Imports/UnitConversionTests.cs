using System.Text;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using NodaTime;

namespace HydroDaemon.Tests.Imports;

/// <summary>Converts a file's only value, which is 100, to the unit of a series.</summary>
public class UnitConversionTests
{
    private static readonly Dictionary<string, double> ExchangeRates = new() { ["EUR"] = 1, ["CHF"] = 1.1 };

    [Theory]
    [InlineData("MWh", "00:15", "Wind", "MW", 400)]
    [InlineData("kW", "00:15", "Wind", "MW", 0.1)]
    [InlineData("l/s", "01:00", "Inflow", "m3/s", 0.1)]
    [InlineData("EUR/MW", "04:00", "ReservePrice", "EUR/MW/h", 25)]
    [InlineData("(EUR/MW)/h", "04:00", "ReservePrice", "EUR/MW/h", 100)]
    [InlineData("CHF/MWh", "01:00", "Price", "EUR/MWh", 110)]
    [InlineData("ct/kWh", "01:00", "Price", "EUR/MWh", 1000)]
    public void A_unit_that_converts_is_converted(
        string fileUnit,
        string duration,
        string kind,
        string seriesUnit,
        double expected
    )
    {
        Assert.Equal(expected, ConvertHundred(fileUnit, duration, kind, seriesUnit), 1e-9);
    }

    [Theory]
    [InlineData("MW", "Price", "EUR/MWh", "does not convert")]
    [InlineData("mm/d", "Inflow", "m3/s", "does not convert")]
    [InlineData("NOK/MWh", "Price", "EUR/MWh", "exchangeRates: {NOK: RATE}")]
    public void Any_other_unit_is_refused(string fileUnit, string kind, string seriesUnit, string cause)
    {
        var refusal = Assert.Throws<InputException>(() => ConvertHundred(fileUnit, "01:00", kind, seriesUnit));

        Assert.Contains(cause, refusal.Message);
    }

    private static double ConvertHundred(string fileUnit, string duration, string kind, string seriesUnit)
    {
        var csv = Encoding.UTF8.GetBytes($"t;v [{fileUnit}]\n01.01.2025 00:00 - {duration};100");
        var found = DataFileReader
            .Read(csv, "values.csv", new FileHints(), Synthetic.Zurich)
            .SelectSeries(column: null);
        var definition = new SeriesDefinition("x", Enum.Parse<SeriesKind>(kind), seriesUnit, null, null, Duration.Zero);

        var converted = UnitConversion.ConvertToSeriesUnit(definition, found, ExchangeRates, "values.csv");
        return converted.Samples[0].Value;
    }
}
