using System.IO.Compression;
using System.Text;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Service.Storage;
using HydroDaemon.Tests.Rigs;
using NodaTime;

namespace HydroDaemon.Tests.Imports;

/// <summary>Synthetic documents, archives and units.</summary>
public class DocumentTests
{
    private static readonly Dictionary<string, double> Rates = new() { ["EUR"] = 1, ["CHF"] = 1.1 };

    [Theory]
    [InlineData("A03", new double[] { 10, 10, 30, 30 })]
    [InlineData("A01", new double[] { 10, 30 })]
    public void Curve_type_A03_repeats_what_is_left_out_up_to_the_end(string curve, double[] values) =>
        Assert.Equal(values, Values(Series(1, "PT60M", "00:00", "04:00", curve, (1, 10), (3, 30))));

    [Fact]
    public void The_day_ahead_price_is_sequence_1_wherever_it_stands() =>
        Assert.Equal(
            [7],
            Values(
                Series(2, "PT60M", "00:00", "01:00", "A03", (1, 99))
                    + Series(1, "PT60M", "00:00", "01:00", "A03", (1, 7))
            )
        );

    [Fact]
    public void Quarter_hours_after_hours_go_on_and_beside_them_are_another_auction()
    {
        var hour = Series(1, "PT60M", "00:00", "01:00", "A03", (1, 7));

        Assert.Equal([7, 8, 8], Values(hour + Series(1, "PT15M", "01:00", "01:30", "A03", (1, 8))));
        Assert.Equal([7], Values(Series(1, "PT15M", "00:00", "01:00", "A03", (1, 8)) + hour));
    }

    [Fact]
    public void An_entity_is_never_resolved()
    {
        using var folder = new ScratchFolder();
        var text =
            $"<!DOCTYPE d [<!ENTITY e SYSTEM \"file://{folder.Write("own.txt", "7")}\">]><Publication_MarketDocument>&e;</Publication_MarketDocument>";

        Assert.Contains(
            "document type declaration",
            Assert.Throws<InputException>(() => TableTests.Open(text)).Message
        );
    }

    [Fact]
    public void The_files_of_an_archive_go_on_from_each_other_and_one_that_unpacks_too_far_is_refused()
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var year in (int[])[2024, 2025])
            {
                using var entry = zip.CreateEntry($"{year}.csv").Open();
                entry.Write(Encoding.UTF8.GetBytes($"t,v\n{year}-01-01,{year}\n"));
            }
        }

        var huge = bytes.ToArray();
        BitConverter.GetBytes(600_000_000).CopyTo(huge, huge.AsSpan().IndexOf("PK\u0001\u0002"u8) + 24);

        Assert.Equal([2024, 2025], Read(bytes.ToArray()).SelectSeries(null).Samples.Select(sample => sample.Value));
        Assert.Contains("500 MB", Assert.Throws<InputException>(() => Read(huge)).Message);
        Assert.Equal(5, Read(Compression.From("t,v\n2025-01-01,5"u8)).SelectSeries(null).Samples[0].Value);

        static DataFile Read(byte[] file) => DataFileReader.Read(file, "years.zip", new FileHints(), Synthetic.Zurich);
    }

    [Theory]
    [InlineData("MWh", "00:15", "Wind", "MW", 400)]
    [InlineData("kW", "00:15", "Wind", "MW", 0.1)]
    [InlineData("l/s", "01:00", "Inflow", "m3/s", 0.1)]
    [InlineData("EUR/MW", "04:00", "ReservePrice", "EUR/MW/h", 25)]
    [InlineData("(EUR/MW)/h", "04:00", "ReservePrice", "EUR/MW/h", 100)]
    [InlineData("CHF/MWh", "01:00", "Price", "EUR/MWh", 110)]
    [InlineData("ct/kWh", "01:00", "Price", "EUR/MWh", 1000)]
    public void A_unit_that_converts_is_converted(string unit, string end, string kind, string wanted, double value) =>
        Assert.Equal(value, Converted(unit, end, kind, wanted), 1e-9);

    [Theory]
    [InlineData("MW", "Price", "EUR/MWh", "does not convert")]
    [InlineData("mm/d", "Inflow", "m3/s", "does not convert")]
    [InlineData("NOK/MWh", "Price", "EUR/MWh", "exchangeRates: {NOK: RATE}")]
    public void Any_other_is_refused(string unit, string kind, string wanted, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Converted(unit, "01:00", kind, wanted)).Message);

    private static double Converted(string unit, string end, string kind, string wanted) =>
        UnitConversion
            .ConvertToSeriesUnit(
                new SeriesDefinition("x", Enum.Parse<SeriesKind>(kind), wanted, null, null, Duration.Zero),
                TableTests.Open($"t;v [{unit}]\n01.01.2025 00:00 - {end};100").SelectSeries(null),
                Rates,
                "file"
            )
            .Samples[0]
            .Value;

    private static IEnumerable<double> Values(string series) =>
        TableTests
            .Open($"<Publication_MarketDocument><type>A44</type>{series}</Publication_MarketDocument>")
            .SelectSeries(null)
            .Samples.Select(sample => sample.Value);

    private static string Series(
        int sequence,
        string resolution,
        string start,
        string end,
        string curve,
        params (int Position, double Price)[] points
    ) =>
        $"""
            <TimeSeries><currency_Unit.name>EUR</currency_Unit.name><price_Measure_Unit.name>MWH</price_Measure_Unit.name><curveType>{curve}</curveType>
            <classificationSequence_AttributeInstanceComponent.position>{sequence}</classificationSequence_AttributeInstanceComponent.position>
            <Period><timeInterval><start>2025-01-01T{start}Z</start><end>2025-01-01T{end}Z</end></timeInterval><resolution>{resolution}</resolution>
            {string.Concat(
                points.Select(point =>
                    $"<Point><position>{point.Position}</position><price.amount>{point.Price}</price.amount></Point>"
                )
            )}
            </Period></TimeSeries>
            """;
}
