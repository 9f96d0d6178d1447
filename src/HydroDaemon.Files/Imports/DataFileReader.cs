using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports.Sheets;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using NodaTime;

namespace HydroDaemon.Files.Imports;

/// <summary>Reads the time series of a file, whose format is recognised by its content.</summary>
/// <remarks>
/// A file goes through these steps:
/// <list type="number">
/// <item>Bytes to sheets: <see cref="Archives"/> unpacks it, and a reader for its <see cref="FileFormat"/> gives rows
/// of text. Only XML takes another way, straight to series.</item>
/// <item>Sheet to layout: <see cref="SheetReader"/> recognises the <see cref="Publisher"/>, and finds the header and
/// the role of each column.</item>
/// <item>Layout to columns: <see cref="Columns.ColumnCollector"/> reads the times and numbers of all rows.</item>
/// <item>Columns to series: <see cref="Columns.SeriesBuilder"/> gives them intervals, names and units.</item>
/// <item><see cref="DataFileJoiner"/> joins the series of several sheets or packed files.</item>
/// </list>
/// The values stay in the file's unit until <see cref="UnitConversion"/> brings them into that of a case's series.
/// </remarks>
internal static class DataFileReader
{
    /// <summary>The largest size of a file, both packed and unpacked.</summary>
    public const int MaxBytes = 500_000_000;

    public static InputException CreateTooLargeError(string file) =>
        new($"{file}: the limit is {MaxBytes / FileLimits.BytesPerMegabyte} MB, also unpacked. Split the file.");

    /// <summary>Loads a file from disk, unless it is too large.</summary>
    public static byte[] ReadBytes(string path) =>
        TextFile.ReadBytesUpTo(path, MaxBytes) ?? throw CreateTooLargeError(path);

    /// <param name="file">The name by which messages call the file.</param>
    /// <param name="defaultZone">The zone of local times, where neither the file nor the hints name one.</param>
    public static DataFile Read(byte[] bytes, string file, FileHints hints, DateTimeZone defaultZone)
    {
        try
        {
            return DataFileJoiner.JoinParts(file, ReadParts(bytes, file, hints, defaultZone));
        }
        catch (OutOfMemoryException)
        {
            // All that was read is free again, so a daemon can go on.
            throw TextFile.CreateOutOfMemoryError(file);
        }
        catch (Exception error) when (error is not (InputException or OperationCanceledException))
        {
            // The libraries for archives and workbooks throw whatever a damaged file leads them into.
            throw new InputException(
                $"{file}: the file is damaged or locked, and cannot be read: {Excerpt.Shorten(error.Message)}"
            );
        }
    }

    private static List<DataFile> ReadParts(byte[] bytes, string file, FileHints hints, DateTimeZone defaultZone)
    {
        var budget = new UnpackingBudget(file, bytes.Length);
        var parts = new List<DataFile>();
        var valueCount = 0L;
        var unpackedFiles = Archives.UnpackFiles(bytes, file, budget);
        foreach (var unpacked in unpackedFiles)
        {
            var tables = ReadUnpacked(unpacked.Bytes, unpacked.Name, hints, defaultZone, budget);
            parts.AddRange(tables);
            valueCount += tables.SelectMany(table => table.Series).Sum(series => (long)series.Samples.Length);
            if (unpackedFiles.Count > 1 && valueCount > FileLimits.MaxValuesInArchive)
            {
                throw new InputException(
                    $"{file}: its files hold more than {FileLimits.MaxValuesInArchive:N0} values, which is the limit."
                );
            }
        }

        return parts;
    }

    /// <summary>Reads a file that is not an archive, and returns one result for each table in it.</summary>
    private static List<DataFile> ReadUnpacked(
        byte[] bytes,
        string file,
        FileHints hints,
        DateTimeZone defaultZone,
        UnpackingBudget budget
    )
    {
        var format = FormatDetector.DetectFormat(bytes);
        if (format == FileFormat.Xml)
        {
            return [EntsoeXml.Read(TextFile.Decode(bytes).TrimStart(), file, hints)];
        }

        List<Sheet> sheets = format switch
        {
            FileFormat.Workbook => Workbooks.Read(bytes, file, budget),
            FileFormat.Html => [HtmlTables.Read(bytes, file)],
            FileFormat.Json => [JsonTables.Read(bytes, file)],
            _ => [DelimitedText.Read(bytes, file)],
        };
        return new SheetReader(hints, defaultZone).ReadTables(sheets);
    }
}
