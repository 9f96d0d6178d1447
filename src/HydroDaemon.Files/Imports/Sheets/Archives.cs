using System.IO.Compression;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning;

namespace HydroDaemon.Files.Imports.Sheets;

/// <summary>Unpacks gzip and ZIP files, within the limit on the size of a file.</summary>
internal static class Archives
{
    // This is more than five years of daily files.
    private const int MaxEntries = 2000;

    private const int BufferBytes = 64 * 1024;

    // A gzip file ends with the length of its content (RFC 1952).
    private const int GzipLengthBytes = sizeof(uint);

    private static ReadOnlySpan<byte> GzipSignature => [0x1F, 0x8B];

    private static ReadOnlySpan<byte> ZipSignature => [(byte)'P', (byte)'K', 3, 4];

    public static bool IsZip(ReadOnlySpan<byte> bytes) => bytes.StartsWith(ZipSignature);

    /// <summary>
    /// Lists the files in an archive. Any other file, an XLSX workbook included, comes back as it is.
    /// </summary>
    public static List<UnpackedFile> UnpackFiles(byte[] bytes, string file, UnpackingBudget budget)
    {
        if (IsGzip(bytes))
        {
            return [UnpackGzip(bytes, file, budget)];
        }

        return IsZip(bytes) ? UnpackZip(bytes, file, budget) : [new UnpackedFile(file, bytes)];
    }

    /// <summary>Adds up the sizes that a ZIP file states. No entry is ever unpacked beyond its stated size.</summary>
    public static double MeasureUnpackedZip(byte[] bytes)
    {
        using var zip = new ZipArchive(new MemoryStream(bytes));
        return MeasureEntries(zip.Entries);
    }

    // A size beyond the range of a long comes back negative.
    private static double MeasureEntries(IEnumerable<ZipArchiveEntry> entries) =>
        entries.Sum(entry => Math.Abs((double)entry.Length));

    private static bool IsGzip(ReadOnlySpan<byte> bytes) =>
        bytes.StartsWith(GzipSignature) && bytes.Length >= GzipSignature.Length + GzipLengthBytes;

    private static UnpackedFile UnpackGzip(byte[] bytes, string file, UnpackingBudget budget)
    {
        var statedLength = BitConverter.ToUInt32(bytes, bytes.Length - GzipLengthBytes);
        if (statedLength > DataFileReader.MaxBytes)
        {
            throw DataFileReader.CreateTooLargeError(file);
        }

        using var stream = new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress);
        var content = ReadWithinBudget(stream, budget);
        if (content.Length < statedLength)
        {
            throw new InvalidDataException("it ends too early.");
        }

        return new UnpackedFile(file, content);
    }

    private static List<UnpackedFile> UnpackZip(byte[] bytes, string file, UnpackingBudget budget)
    {
        using var zip = new ZipArchive(new MemoryStream(bytes));
        var entries = zip.Entries.Where(MayHoldData).ToList();
        if (entries.Count > MaxEntries)
        {
            throw new InputException($"{file}: it holds more than {MaxEntries:N0} files, which is the limit.");
        }

        if (zip.Entries.Any(IsPartOfWorkbook))
        {
            return [new UnpackedFile(file, bytes)];
        }

        if (entries.Exists(entry => entry.FullName == "mimetype"))
        {
            throw new InputException($"{file}: this is an OpenDocument file. Save it as XLSX or CSV.");
        }

        budget.Spend(MeasureEntries(entries));
        return entries.ConvertAll(entry => UnpackEntry(entry, file));
    }

    /// <summary>Rules out folders, hidden files, and what macOS adds under <c>__MACOSX</c>.</summary>
    private static bool MayHoldData(ZipArchiveEntry entry) =>
        entry.Length > 0 && !entry.Name.StartsWith('.') && !entry.FullName.StartsWith("__", StringComparison.Ordinal);

    private static bool IsPartOfWorkbook(ZipArchiveEntry entry) =>
        entry.FullName.StartsWith("xl/", StringComparison.OrdinalIgnoreCase);

    private static UnpackedFile UnpackEntry(ZipArchiveEntry entry, string file)
    {
        using var stream = entry.Open();
        using var content = new MemoryStream((int)entry.Length);
        stream.CopyTo(content);
        var bytes = content.Length == content.Capacity ? content.GetBuffer() : content.ToArray();
        return new UnpackedFile($"{file}/{Excerpt.Shorten(entry.FullName)}", bytes);
    }

    /// <summary>Reads a stream to its end. It counts the bytes, since gzip may state a wrong length.</summary>
    private static byte[] ReadWithinBudget(Stream stream, UnpackingBudget budget)
    {
        using var content = new MemoryStream();
        var buffer = new byte[BufferBytes];
        for (var count = stream.Read(buffer); count > 0; count = stream.Read(buffer))
        {
            budget.Spend(count);
            content.Write(buffer, 0, count);
        }

        return content.ToArray();
    }
}
