using System.Text;
using HydroDaemon.Formats;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Formats;

public class HistoryFileTests
{
    private static readonly Sample[] Expected = [new(At("2025-03-30"), At("2025-03-31"), 1234.5), new(At("2025-03-31"), At("2025-04-01"), -2)];

    [Theory]
    [InlineData("time,flow\n2025-03-30,1234.5\n2025-03-31,-2\n")]
    [InlineData("time,flow\r\n2025-03-31,-2\r\n2025-03-30,1234.5")]
    [InlineData("flow,time\n1234.5,2025-03-30\n-2,2025-03-31\n")]
    [InlineData("2025-03-30,1234.5\r2025-03-31,-2\r")]
    [InlineData("sep=;\nZufluss;\n;\nDatum;Wert\n;m³/s\n30.03.2025;1.234,5\n\n31.03.2025;-2\n;\nQuelle: Amt;\n")]
    [InlineData("Date\tFlow\n3/30/2025 12:00 AM\t1'234.5\n3/31/2025 12:00 AM\t−2\n")]
    [InlineData("\"day\",\"hour\",\"flow\"\n\"30/03/2025\",\"00:00\",\"1,234.5\"\n\"30/03/2025\",\"24:00\",\"-2\"\n")]
    [InlineData(",time,flow,\n, 2025-03-29T23:00:00Z , 1234.5,\n,2025-03-31T00:00+02:00,-2,\n,2025-04-01T00:00+02:00,NaN,\n")]
    public void A_table_reads_alike_however_it_was_typed(string text) => Assert.Equal(Expected, Read(text));

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1252, false)]
    public void A_table_reads_alike_however_it_was_encoded(int codePage, bool mark)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        byte[] bytes = [.. mark ? encoding.Preamble : [], .. encoding.GetBytes("Zeit,Rhône,Lütschine\n2025-03-30,0,1234.5\n2025-03-31,0,-2")];
        Assert.Equal(Expected, Read(TextFile.Decode(bytes), "lütschine"));
    }

    [Fact]
    public void The_hour_that_comes_twice_is_told_apart_by_its_order() => Assert.Equal(
        [0, 1, 2, 3],
        Read("2025-10-26 01:00,1\n2025-10-26 02:00,2\n2025-10-26 02:00,3\n2025-10-26 03:00,4")
            .Select(row => (row.Time.Start - At("2025-10-26T01:00")).TotalHours));

    [Fact]
    public void Missing_rows_are_gaps_and_a_change_of_resolution_is_followed() => Assert.Equal(
        [1, 1, 1, 1, 0.25, 0.25, 0.25, 0.25],
        Read(string.Concat("00:00 01:00 05:00 06:00 07:00 07:15 07:30 07:45".Split(' ').Select(time => $"2025-01-01 {time},1\n")))
            .Select(row => row.Time.Hours()));

    [Theory]
    [InlineData("t,a,b\n2025-01-01,1,2", null, "prices.csv:1: the file has several columns")]
    [InlineData("t,price,load\n2025-01-01,1,2", "prize", "prices.csv:1: there is no column 'prize'. Did you mean 'price'?")]
    [InlineData("t,a\n03/04/2025,1\n04/04/2025,1", null, "prices.csv:2: '03/04/2025' may be day/month or month/day")]
    [InlineData("t;a\n2025-01-01;1,234", null, "prices.csv:2: the comma in '1,234' may mark decimals or thousands")]
    [InlineData("t,a\n2025-01-01,1\n2025-01-02,1,5", null, "prices.csv:3: the row has more cells")]
    [InlineData("t,a\n2025-01-01,1\n2025-01-02,dry", null, "prices.csv:3: 'dry' is not a number")]
    [InlineData("t,a\n2025-01-01,1\n2025-02-30,1", null, "prices.csv:3: '2025-02-30' is no valid time")]
    [InlineData("t,a\n2025-1,1\n2025-01-02,1", null, "prices.csv:2: '2025-1' is not a time")]
    [InlineData("t,a\n2025-01-01,1\nJan 2,1\n2025-01-03,1", null, "prices.csv:3: 'Jan 2' is not a time")]
    [InlineData("t,a\n2025-01-01,1\n2025-01-01,2", null, "prices.csv:3: '2025-01-01' is also in line 2")]
    [InlineData("t,a\n2025-03-30 02:00,1", null, "prices.csv:2: '2025-03-30 02:00' does not exist in Europe/Zurich")]
    [InlineData("", null, "prices.csv:1: no row has a time")]
    public void What_is_wrong_or_ambiguous_is_refused_with_its_line(string text, string? column, string message) =>
        Assert.StartsWith(message, Assert.Throws<InputException>(() => Read(text, column)).Message);

    private static Sample[] Read(string text, string? column = null) => HistoryFile.Read(text, "prices.csv", column, Zurich).Samples.ToArray();
}
