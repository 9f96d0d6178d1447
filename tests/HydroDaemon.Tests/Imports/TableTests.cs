using System.Text;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Series;
using NodaTime;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Imports;

/// <summary>Small typed tables, in the many ways that people and programs write them.</summary>
public class TableTests
{
    private const string AmbiguousTable = "t;v\n03/04/2025 02:00;1,234";

    private static readonly Sample[] TwoDaysOfFlow =
    [
        new(At("2025-03-30"), At("2025-03-31"), 1234.5),
        new(At("2025-03-31"), At("2025-04-01"), -2),
    ];

    [Theory]
    [InlineData("time,flow\n2025-03-30,1234.5\n2025-03-31,-2\n")]
    [InlineData("time,flow\r\n2025-03-31,-2\r\n2025-03-30,1234.5")]
    [InlineData("flow,time\n1234.5,2025-03-30\n-2,2025-03-31\n")]
    [InlineData("2025-03-30,1234.5\r2025-03-31,-2\r")]
    [InlineData("sep=;\nZufluss;\n;\nDatum;Wert\n;m³/s\n30.03.2025;1.234,5\n\n31.03.2025;-2\n;\nQuelle: Amt;\n")]
    [InlineData("Date\tFlow\n3/30/2025 12:00 AM\t1'234.5\n3/31/2025 12:00 AM\t−2\n")]
    [InlineData("\"day\",\"hour\",\"flow\"\n\"30/03/2025\",\"00:00\",\"1,234.5\"\n\"30/03/2025\",\"24:00\",\"-2\"\n")]
    [InlineData(
        ",time,flow,\n, 2025-03-29T23:00:00Z , 1234.5,\n,2025-03-31T00:00+02:00,-2,\n,2025-04-01T00:00+02:00,NaN,\n"
    )]
    [InlineData("Date;Flow\n45746;1234,5\n45747;-2\n")]
    [InlineData("Year,Month,Day,Flow\n2025,3,30,1234.5\n2025,3,31,-2\nTotal,,,1232.5\n")]
    [InlineData(
        "Station;Massa\nExported;2025-04-02\nTag;Abfluss [m³/s];Bemerkung\n"
            + "So, 30. März 2025;1 234,5;\nMo, 31. März 2025;-2;Eis\n"
    )]
    [InlineData("date,flow\n\"Mar 30, 2025\",1234.5\n\"Mar 31, 2025\",-2\n")]
    [InlineData("date,flow\n20250330,1.2345E3\n20250331,-2\n")]
    [InlineData("date,flow\n30-Mar-25,1234.5\ndate,flow\n31-Mar-25,-2\n")]
    [InlineData("time,flow\n1743289200,1234.5\n1743372000,-2\n1743458400,-9999\n")]
    [InlineData("\"date,\"\"flow\"\"\"\n\"30.03.25,\"\"1234.5\"\"\"\n\"31.03.25,\"\"-2\"\"\"\n")]
    [InlineData(
        "<html><table><tr><th>Date<th>Flow<tr><td>30.03.2025</td><td>1&nbsp;234,5</td><tr><td>31.03.2025<td>-2</table>"
    )]
    [InlineData("[{\"date\":\"2025-03-30\",\"flow\":1234.5},{\"date\":\"2025-03-31\",\"flow\":-2}]")]
    [InlineData("Datum von;Datum bis;Wert\n30.03.2025;31.03.2025;1.234,5\n31.03.2025;01.04.2025;-2\n")]
    [InlineData("Datum;Q;Uhrzeit Max\n30.03.2025;1234,5;13:10\n31.03.2025;-2;07:00\n")]
    [InlineData(
        "Datum;Zeitzone;von;Wert\n29.03.2025;UTC;23:00;1234,5\n30.03.2025;UTC;22:00;-2\n31.03.2025;UTC;22:00;\n"
    )]
    [InlineData(
        "MTU,v\n29.03.2025 23:00 - 30.03.2025 22:00 (UTC),1234.5\n30.03.2025 22:00 - 31.03.2025 22:00 (UTC),-2\n"
    )]
    public void A_table_reads_alike_however_it_was_typed(string text) => Assert.Equal(TwoDaysOfFlow, Read(text));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("windows-1252", false)]
    public void A_table_reads_alike_however_it_was_encoded(string encodingName, bool hasByteOrderMark)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(encodingName)
            ?? Encoding.GetEncoding(encodingName);
        var byteOrderMark = hasByteOrderMark ? encoding.GetPreamble() : [];
        var content = encoding.GetBytes("Zeit,Rhône,Lütschine\n2025-03-30,0,1234.5\n2025-03-31,0,-2");

        var file = DataFileReader.Read([.. byteOrderMark, .. content], "flow.csv", new FileHints(), Zurich);

        Assert.Equal(TwoDaysOfFlow, file.SelectSeries("lütschine").Samples);
    }

    [Fact]
    public void The_hour_that_comes_twice_is_told_apart_by_its_order()
    {
        var samples = Read("2025-10-26 01:00,1\n2025-10-26 02:00,2\n2025-10-26 02:00,3\n2025-10-26 03:00,4");

        var elapsedHours = samples.Select(sample => (sample.Time.Start - At("2025-10-26T01:00")).TotalHours);
        Assert.Equal([0, 1, 2, 3], elapsedHours);
    }

    // Each is the night of 26 October 2025 from 1:00 on.
    [Theory]
    [InlineData("t,v\n2025-10-26 03:00,4\n2025-10-26 02:00,3\n2025-10-26 02:00,2\n2025-10-26 01:00,1")]
    [InlineData("Datum;Zeit;v\n26.10.2025;01 - 02;1\n;02 - 03;2\n;02 - 03;3\n;03 - 04;4")]
    [InlineData(
        "Datum;von;bis;v\n26.10.2025;01:00;02:00;1\n26.10.2025;02:00;02:00;2\n"
            + "26.10.2025;02:00;03:00;3\n26.10.2025;03:00;04:00;4"
    )]
    [InlineData("Date,Hour,v\n2025-10-26,2,1\n2025-10-26,3A,2\n2025-10-26,3B,3\n2025-10-26,4,4")]
    [InlineData("Date,Hour,v\n2025-10-26,2,1\n2025-10-26,3,2\n2025-10-26,4,3\n2025-10-26,5,4\n2025-10-26,25,")]
    [InlineData("End,v\n2025-10-26 02:00,1\n2025-10-26 03:00,2\n2025-10-26 03:00,3\n2025-10-26 04:00,4")]
    [InlineData("End,v\n2025-10-26 02:00,1\n2025-10-26 02:00,2\n2025-10-26 03:00,3\n2025-10-26 04:00,4")]
    [InlineData(
        "t,v\n2025-10-26 02:00 CET,3\n2025-10-26 02:00 CEST,2\n2025-10-26 01:00 CEST,1\n2025-10-26 03:00 CET,4"
    )]
    [InlineData("Time (UTC),v\n2025-10-25 23:00,1\n2025-10-26 00:00,2\n2025-10-26 01:00,3\n2025-10-26 02:00,4")]
    public void The_autumn_night_has_its_four_hours_however_they_are_named(string text) =>
        Assert.Equal(CreateNumberedHours(At("2025-10-26T01:00"), count: 4), Read(text));

    [Theory]
    [InlineData("t,v\n2025-03-30 01:00,1\n2025-03-30 02:00,\n2025-03-30 03:00,2")]
    [InlineData(
        "t,v\n30.03.2025 01:00 - 30.03.2025 02:00,1\n30.03.2025 02:00 - 30.03.2025 03:00,\n"
            + "30.03.2025 03:00 - 30.03.2025 04:00,2"
    )]
    [InlineData("Date,Hour,v\n2025-03-30,2,1\n2025-03-30,3,2\n2025-03-30,23,")]
    [InlineData("Date,Hour,v\n2025-03-30,2,1\n2025-03-30,4,2\n2025-03-30,24,")]
    public void The_spring_night_lacks_an_hour(string text)
    {
        var beforeTheJump = new Sample(At("2025-03-30T01:00"), At("2025-03-30T03:00"), 1);
        var afterTheJump = new Sample(At("2025-03-30T03:00"), At("2025-03-30T04:00"), 2);

        Assert.Equal([beforeTheJump, afterTheJump], Read(text));
    }

    [Fact]
    public void Times_from_1_to_24_o_clock_are_the_ends_of_their_hours()
    {
        var rows = Enumerable.Range(1, 24).Select(hour => $"05.01.2025 {hour}:00;{hour}\n");

        var samples = Read(string.Concat(rows));

        Assert.Equal(CreateNumberedHours(At("2025-01-05"), count: 24), samples);
    }

    [Fact]
    public void Columns_for_hours_1_to_24_end_at_their_number()
    {
        var hours = Enumerable.Range(1, 24).ToList();
        var headings = string.Join(';', hours.Select(hour => $"Hour {hour}"));
        var values = string.Join(';', hours);

        var samples = Read($"Day;{headings}\n05.01.2025;{values}");

        Assert.Equal(CreateNumberedHours(At("2025-01-05"), count: 24), samples);
    }

    [Theory]
    [InlineData("Datum;Anfang;Ende;v\n01.01.2025;00:00;00:00;1\n01.02.2025;00:00;00:00;2", "2025-02-01", "2025-03-01")]
    [InlineData("t,v\n2025-01-31,1\n2025-02-28,2", "2025-02-01", "2025-03-01")]
    [InlineData("Jahr;KW;v\n2025;1;1\n2025;2;2", "2025-01-06", "2025-01-13")]
    [InlineData("Datum;Zeit;v\n01.07.2025;23:00;1\n;00:00;2", "2025-07-02", "2025-07-02T01:00")]
    [InlineData("Datum;Viertelstunde;v\n01.07.2025;1;1\n01.07.2025;2;2", "2025-07-01T00:15", "2025-07-01T00:30")]
    [InlineData("Zeit (Winterzeit);v\n01.07.2025 05:00;1\n01.07.2025 06:00;2", "2025-07-01T07:00", "2025-07-01T08:00")]
    [InlineData("Tag;a;Tag;v\n01.07.2025;8;11.07.2025;1\n02.07.2025;9;12.07.2025;2", "2025-07-12", "2025-07-13")]
    public void The_second_row_has_its_interval(string text, string start, string end) =>
        Assert.Equal(new Sample(At(start), At(end), 2), Read(text, "v")[1]);

    [Fact]
    public void Marks_for_no_value_are_gaps_and_never_zero()
    {
        const string Text = """
            t;v
            2025-01-01;1
            2025-01-02;N/A
            2025-01-03;n/e
            2025-01-04;-
            2025-01-05;-9999
            2025-01-06;
            2025-01-07;-9999,0
            2025-01-08;2
            """;

        var series = Open(Text).SelectSeries(null);

        Assert.Equal([1, 2], series.Samples.Select(sample => sample.Value));
        Assert.Equal(6, series.Missing);
    }

    [Fact]
    public void A_Norwegian_table_with_only_gaps_is_reported_as_empty()
    {
        var file = Open("Tidspunkt;Vannføring (m³/s)\n2024-01-01 11:00Z;\n2024-01-02 11:00Z;\n");

        var report = ImportReport.Create(file, file.FindSeries(null));

        var series = Assert.Single(report.Series);
        Assert.Equal(0, series.Count);
        Assert.Equal(2, series.Missing);
    }

    [Fact]
    public void Rows_for_several_places_are_several_series()
    {
        const string Text = """
            t,place,v
            2025-01-01,Brig,1
            2025-01-01,Visp,2
            2025-01-02,Brig,3
            2025-01-02,Visp,4
            """;

        var samples = Read(Text, column: "visp");

        Assert.Equal([2, 4], samples.Select(sample => sample.Value));
    }

    [Fact]
    public void Hints_can_choose_UTC_the_month_first_a_decimal_point_and_ends_of_intervals()
    {
        var hints = new FileHints(DateTimeZone.Utc, DateOrder.Mdy, DecimalMark: '.', StampsEnd: true);

        var samples = Read(AmbiguousTable, hints: hints);

        Assert.Equal([new Sample(Instant.FromUtc(2025, 3, 4, 1, 0), Instant.FromUtc(2025, 3, 4, 2, 0), 1234)], samples);
    }

    [Fact]
    public void Hints_can_choose_the_day_first_and_a_decimal_comma()
    {
        var hints = new FileHints(DateOrder: DateOrder.Dmy, DecimalMark: ',');

        var samples = Read(AmbiguousTable, hints: hints);

        Assert.Equal([new Sample(At("2025-04-03T02:00"), At("2025-04-03T03:00"), 1.234)], samples);
    }

    [Fact]
    public void Missing_rows_are_gaps_and_a_change_of_resolution_is_followed()
    {
        string[] times = ["00:00", "01:00", "05:00", "06:00", "07:00", "07:15", "07:30", "07:45"];
        var rows = times.Select(time => $"2025-01-01 {time},1\n");

        var samples = Read(string.Concat(rows));

        Assert.Equal([1, 1, 1, 1, 0.25, 0.25, 0.25, 0.25], samples.Select(sample => sample.Time.Hours()));
    }

    [Theory]
    [InlineData("t,a,b\n2025-01-01,1,2", null, "prices.csv:1: the file has several columns")]
    [InlineData(
        "t,price,load\n2025-01-01,1,2",
        "prize",
        "prices.csv:1: there is no column 'prize'. Did you mean 'price'?"
    )]
    [InlineData("t,a\n03/04/2025,1\n04/04/2025,1", null, "prices.csv:2: '03/04/2025' may be day/month or month/day")]
    [InlineData("t;a\n2025-01-01;1,234", null, "prices.csv:2: the comma in '1,234' may mark decimals or thousands")]
    [InlineData("t,a\n2025-01-01,1\n2025-01-02,1,5", null, "prices.csv:3: the row has more cells")]
    [InlineData("t,a\n2025-01-01,1\n2025-01-02,dry", null, "prices.csv:3: 'dry' is not a number")]
    [InlineData("t,a\n2025-01-01,1\n2025-02-30,1", null, "prices.csv:3: '2025-02-30' is no valid time")]
    [InlineData("t,a\n2025-1,1\n2025-01-02,1", null, "prices.csv:2: '2025-1' is not a time")]
    [InlineData("t,a\n2025-01-01,1\nJan 2,1\n2025-01-03,1", null, "prices.csv:3: 'Jan 2' is not a time")]
    [InlineData("t,a\n2025-01-01,1\n2025-01-01,2", null, "prices.csv:3: '2025-01-01' is also in line 2")]
    [InlineData("t,a\n2025-03-30 02:00,1", null, "prices.csv:2: '2025-03-30 02:00' does not exist in Europe/Zurich")]
    [InlineData(
        "t;a\n01.01.2025;1.234\n02.01.2025;987",
        null,
        "prices.csv:2: the point in '1.234' may mark decimals or thousands. Settle it with --decimal"
    )]
    [InlineData("t,a\n24-03-31,1", null, "prices.csv:2: '24-03-31' may start with the year or end with it")]
    [InlineData(
        "t,a,note\n2025-01-01,1,5\" pipe\n2025-01-02,1,\n2025-01-03,1,6\" pipe",
        "a",
        "prices.csv:2: a quote opens here"
    )]
    [InlineData("t,a\n2025-01-01,1\n2025-01-0", null, "prices.csv:3: '2025-01-0' is no valid time")]
    [InlineData("", null, "prices.csv:1: no row has a time")]
    public void What_is_wrong_or_ambiguous_is_refused_with_its_line(string text, string? column, string message)
    {
        var error = Assert.Throws<InputException>(() => Read(text, column));

        Assert.StartsWith(message, error.Message);
    }

    /// <summary>Reads a text as the file prices.csv, with Zurich as the default zone.</summary>
    internal static DataFile Open(string text, FileHints? hints = null) =>
        DataFileReader.Read(Encoding.UTF8.GetBytes(text), "prices.csv", hints ?? new FileHints(), Zurich);

    private static Sample[] Read(string text, string? column = null, FileHints? hints = null) =>
        Open(text, hints).SelectSeries(column).Samples;

    /// <summary>Creates consecutive hours with the values 1, 2, 3 and so on.</summary>
    private static List<Sample> CreateNumberedHours(Instant start, int count)
    {
        var samples = new List<Sample>();
        for (var hour = 1; hour <= count; hour++)
        {
            samples.Add(new Sample(start + Duration.FromHours(hour - 1), start + Duration.FromHours(hour), hour));
        }

        return samples;
    }
}
