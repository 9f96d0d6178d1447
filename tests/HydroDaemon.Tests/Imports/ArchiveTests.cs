using System.IO.Compression;
using System.Text;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Tests.Imports;

public class ArchiveTests
{
    [Fact]
    public void The_files_of_an_archive_continue_each_other()
    {
        var archive = CreateZipWithFileForEachYear(2024, 2025);

        Assert.Equal([2024, 2025], ReadValues(archive));
    }

    [Fact]
    public void An_archive_that_unpacks_too_far_is_refused()
    {
        var archive = CreateZipWithFileForEachYear(2024, 2025);
        OverwriteUnpackedSizeOfFirstFile(archive, 600_000_000);

        var refusal = Assert.Throws<InputException>(() => ReadValues(archive));

        Assert.Contains("500 MB", refusal.Message);
    }

    [Fact]
    public void A_gzip_file_is_unpacked()
    {
        using var bytes = new MemoryStream();
        using (var gzip = new GZipStream(bytes, CompressionMode.Compress))
        {
            gzip.Write("t,v\n2025-01-01,5"u8);
        }

        Assert.Equal([5], ReadValues(bytes.ToArray()));
    }

    private static IEnumerable<double> ReadValues(byte[] archive)
    {
        var file = DataFileReader.Read(archive, "years.zip", new FileHints(), Synthetic.Zurich);
        return file.SelectSeries(column: null).Samples.Select(sample => sample.Value);
    }

    /// <summary>Each file has one row, whose value is the year.</summary>
    private static byte[] CreateZipWithFileForEachYear(params int[] years)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var year in years)
            {
                using var entry = zip.CreateEntry($"{year}.csv").Open();
                entry.Write(Encoding.UTF8.GetBytes($"t,v\n{year}-01-01,{year}\n"));
            }
        }

        return bytes.ToArray();
    }

    private static void OverwriteUnpackedSizeOfFirstFile(byte[] zip, int size)
    {
        const int OffsetOfUnpackedSize = 24;
        var firstDirectoryEntry = zip.AsSpan().IndexOf("PK\u0001\u0002"u8);
        BitConverter.GetBytes(size).CopyTo(zip, firstDirectoryEntry + OffsetOfUnpackedSize);
    }
}
