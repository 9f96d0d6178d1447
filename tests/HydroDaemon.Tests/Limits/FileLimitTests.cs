using System.IO.Compression;
using System.Text;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using NodaTime;

namespace HydroDaemon.Tests.Limits;

public class FileLimitTests
{
    private const int Megabyte = 1_000_000;

    [Theory]
    [InlineData("", "[[", "the JSON is nested more than 64 deep")]
    [InlineData("<Publication_MarketDocument>", "<a>", "the XML is nested more than 64 deep")]
    [InlineData("2025-01-01", ",1", "more than 16,384 cells")]
    public void A_text_that_goes_on_and_on_is_refused(string start, string repeated, string cause)
    {
        var text = new StringBuilder(start).Insert(start.Length, repeated, count: 20_000).ToString();

        Assert.Contains(cause, ReadRefusal(Encoding.UTF8.GetBytes(text)));
    }

    [Theory]
    [InlineData("xl/worksheets/sheet1.xml", 200, "the workbook unpacks to 200 MB, and the limit is 150 MB")]
    [InlineData("xl/worksheets/sheet1.xml", 100, "more than 100 times its size")]
    [InlineData("prices.csv", 200, "more than 100 times its size")]
    public void A_small_zip_file_is_refused_by_the_size_that_it_states(string entry, int megabytes, string cause)
    {
        var zip = Zip(entry, [1]);
        StateUnpackedSize(zip, megabytes * Megabyte);

        Assert.Contains(cause, ReadRefusal(zip));
        Assert.Contains(
            cause,
            ReadRefusal(entry.StartsWith("xl/", StringComparison.Ordinal) ? Zip("a.xlsx", zip) : zip)
        );
    }

    [Fact]
    public void A_zip_file_that_understates_its_size_is_read_no_further()
    {
        const string FirstRows = "t,v\n2025-01-01,5\n";
        var zip = Zip("prices.csv", Encoding.UTF8.GetBytes(FirstRows + "2025-01-02,6\n"));
        StateUnpackedSize(zip, FirstRows.Length);

        Assert.Single(Read(zip).SelectSeries(column: null).Samples);
    }

    [Fact]
    public void A_small_gzip_file_is_refused_while_it_unpacks()
    {
        using var bytes = new MemoryStream();
        using (var gzip = new GZipStream(bytes, CompressionLevel.Optimal))
        {
            gzip.Write(new byte[21 * Megabyte]);
        }

        Assert.Contains("more than 100 times its size", ReadRefusal(bytes.ToArray()));
    }

    [Fact]
    public void A_file_is_read_no_further_than_its_limit()
    {
        var path = Project.File("LICENSE");
        var length = (int)new FileInfo(path).Length;

        Assert.Null(TextFile.ReadBytesUpTo(path, length - 1));
        Assert.Equal(File.ReadAllBytes(path), TextFile.ReadBytesUpTo(path, length));
    }

    private static byte[] Zip(string entryName, byte[] content)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            using var entry = zip.CreateEntry(entryName).Open();
            entry.Write(content);
        }

        return bytes.ToArray();
    }

    private static DataFile Read(byte[] bytes) =>
        DataFileReader.Read(bytes, "sample", new FileHints(), DateTimeZone.Utc);

    private static string ReadRefusal(byte[] bytes) => Assert.Throws<InputException>(() => Read(bytes)).Message;

    private static void StateUnpackedSize(byte[] zip, int size)
    {
        const int OffsetOfUnpackedSize = 24;
        var directoryEntry = zip.AsSpan().LastIndexOf("PK\u0001\u0002"u8);
        BitConverter.GetBytes(size).CopyTo(zip, directoryEntry + OffsetOfUnpackedSize);
    }
}
