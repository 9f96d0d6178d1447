using System.Globalization;
using HydroDaemon.Files.Imports.Times;
using HydroDaemon.Files.Imports.Times.Stamps;

namespace HydroDaemon.Tests.Imports;

/// <summary>Reads the examples of the scanner's grammar. An expected time that ends in Z is absolute.</summary>
public class StampScannerTests
{
    [Theory]
    [InlineData("Sun, 31 Mar 2024", "2024-03-31 00:00")]
    [InlineData("So. 31.03.2024", "2024-03-31 00:00")]
    [InlineData("2024/3/31", "2024-03-31 00:00")]
    [InlineData("31/3/24", "2024-03-31 00:00")]
    [InlineData("31. März 2024", "2024-03-31 00:00")]
    [InlineData("31-Mar-24", "2024-03-31 00:00")]
    [InlineData("March 31, 2024", "2024-03-31 00:00")]
    [InlineData("20240331", "2024-03-31 00:00")]
    [InlineData("March 2024", "2024-03-01 00:00")]
    [InlineData("2024-03", "2024-03-01 00:00")]
    [InlineData("03/2024", "2024-03-01 00:00")]
    [InlineData("2024-W13", "2024-03-25 00:00")]
    [InlineData("2024 KW13", "2024-03-25 00:00")]
    [InlineData("31.03.2024 10:30 p.m.", "2024-03-31 22:30")]
    [InlineData("31.03.2024 22.00 Uhr", "2024-03-31 22:00")]
    [InlineData("31.03.2024 22h00", "2024-03-31 22:00")]
    [InlineData("20240331 2200", "2024-03-31 22:00")]
    [InlineData("2024-03-31 22:00 CEST", "2024-03-31 22:00")]
    [InlineData("2024-03-31T22:00:00.000Z", "2024-03-31 22:00Z")]
    [InlineData("2024-03-31 22:00 UTC+1", "2024-03-31 21:00Z")]
    [InlineData("2024-03-31 10:00 -0500", "2024-03-31 15:00Z")]
    [InlineData("2024-03-31 10:00:00-05:00", "2024-03-31 15:00Z")]
    public void A_single_time_is_read(string cell, string expected)
    {
        Assert.Equal(Reading.Valid, StampScanner.Read(cell, order: null, out var stamp));
        Assert.Equal(expected, FormatMoment(stamp.Start));
        Assert.Null(stamp.End);
    }

    [Theory]
    [InlineData("31.03.2024 10:00-11:00", "2024-03-31 10:00", "2024-03-31 11:00")]
    [InlineData("31.03.2024 22:00 bis 23 Uhr", "2024-03-31 22:00", "2024-03-31 23:00")]
    [InlineData("31.03.2024 23:00 - 00:00", "2024-03-31 23:00", "2024-04-01 00:00")]
    [InlineData("31.03.2024 23:00 - 01.04.2024 00:00 (CET/CEST)", "2024-03-31 23:00", "2024-04-01 00:00")]
    [InlineData("31.03.2024 22:00 - 23:00 UTC+1", "2024-03-31 21:00Z", "2024-03-31 22:00Z")]
    public void A_range_is_read(string cell, string start, string end)
    {
        Assert.Equal(Reading.Valid, StampScanner.Read(cell, order: null, out var stamp));
        Assert.Equal(start, FormatMoment(stamp.Start));
        Assert.Equal(end, FormatMoment(stamp.End!.Value));
    }

    [Theory]
    [InlineData("31.02.2024")]
    [InlineData("31.03.2024 12:75")]
    [InlineData("31.03.2024 24:15")]
    [InlineData("2024-03-31T12:00+15:00")]
    public void An_impossible_time_is_invalid(string cell) =>
        Assert.Equal(Reading.Invalid, StampScanner.Read(cell, order: null, out _));

    [Theory]
    [InlineData("2024.03")]
    [InlineData("12345678")]
    [InlineData("March")]
    [InlineData("31.03.2024 was a Sunday")]
    public void A_number_or_a_note_is_no_time(string cell) =>
        Assert.Equal(Reading.NoTime, StampScanner.Read(cell, order: null, out _));

    private static string FormatMoment(Moment moment)
    {
        var digits = DateTimeOffset.FromUnixTimeSeconds(moment.Seconds);
        return digits.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture) + (moment.IsAbsolute ? "Z" : "");
    }
}
