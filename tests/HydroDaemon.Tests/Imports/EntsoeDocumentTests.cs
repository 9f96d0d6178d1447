using System.Text;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Imports;

/// <summary>Reads small ENTSO-E price documents for 1 January 2025.</summary>
public class EntsoeDocumentTests
{
    [Theory]
    [InlineData("A03", new double[] { 10, 10, 30, 30 })]
    [InlineData("A01", new double[] { 10, 30 })]
    public void Curve_type_A03_repeats_what_is_left_out_up_to_the_end(string curveType, double[] expected)
    {
        var series = CreateTimeSeries("PT60M", "00:00", "04:00", Point(1, 10) + Point(3, 30), curveType);

        Assert.Equal(expected, ReadPrices(series));
    }

    [Fact]
    public void The_day_ahead_price_is_sequence_1_wherever_it_stands()
    {
        var secondAuction = CreateTimeSeries("PT60M", "00:00", "01:00", Point(1, 99), sequence: 2);
        var firstAuction = CreateTimeSeries("PT60M", "00:00", "01:00", Point(1, 7), sequence: 1);

        Assert.Equal([7], ReadPrices(secondAuction + firstAuction));
    }

    [Fact]
    public void Quarter_hours_after_hours_continue_the_series()
    {
        var hour = CreateTimeSeries("PT60M", "00:00", "01:00", Point(1, 7));
        var quarters = CreateTimeSeries("PT15M", "01:00", "01:30", Point(1, 8));

        Assert.Equal([7, 8, 8], ReadPrices(hour + quarters));
    }

    [Fact]
    public void Quarter_hours_beside_hours_are_another_auction()
    {
        var quarters = CreateTimeSeries("PT15M", "00:00", "01:00", Point(1, 8));
        var hour = CreateTimeSeries("PT60M", "00:00", "01:00", Point(1, 7));

        Assert.Equal([7], ReadPrices(quarters + hour));
    }

    [Fact]
    public void An_entity_is_never_resolved()
    {
        using var folder = new ScratchFolder();
        var path = folder.Write("own.txt", "7");
        var document = $"""
            <!DOCTYPE d [<!ENTITY e SYSTEM "file://{path}">]>
            <Publication_MarketDocument>&e;</Publication_MarketDocument>
            """;

        var refusal = Assert.Throws<InputException>(() => ReadDocument(document));

        Assert.Contains("document type declaration", refusal.Message);
    }

    private static DataFile ReadDocument(string xml) =>
        DataFileReader.Read(Encoding.UTF8.GetBytes(xml), "prices.xml", new FileHints(), Synthetic.Zurich);

    private static IEnumerable<double> ReadPrices(string timeSeries)
    {
        var file = ReadDocument(
            $"<Publication_MarketDocument><type>A44</type>{timeSeries}</Publication_MarketDocument>"
        );
        return file.SelectSeries(column: null).Samples.Select(sample => sample.Value);
    }

    private static string Point(int position, double price) =>
        $"<Point><position>{position}</position><price.amount>{price}</price.amount></Point>";

    private static string CreateTimeSeries(
        string resolution,
        string start,
        string end,
        string points,
        string curveType = "A03",
        int sequence = 1
    )
    {
        const string SequenceField = "classificationSequence_AttributeInstanceComponent.position";
        return $"""
            <TimeSeries>
              <currency_Unit.name>EUR</currency_Unit.name>
              <price_Measure_Unit.name>MWH</price_Measure_Unit.name>
              <curveType>{curveType}</curveType>
              <{SequenceField}>{sequence}</{SequenceField}>
              <Period>
                <timeInterval><start>2025-01-01T{start}Z</start><end>2025-01-01T{end}Z</end></timeInterval>
                <resolution>{resolution}</resolution>
                {points}
              </Period>
            </TimeSeries>
            """;
    }
}
