using System.IO.Compression;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports.Times;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Files.Imports;

/// <summary>Recognises a file by its content, unpacks it, and hands it to its reader.</summary>
internal static class DataFileReader
{
    /// <summary>Also unpacked.</summary>
    public const int MostBytes = 500_000_000;

    private const int MostParts = 2000;

    public static InputException CreateTooLargeError(string file) =>
        new($"{file}: the limit is {MostBytes / 1_000_000} MB, also unpacked. Split the file.");

    public static byte[] ReadBytes(string path) =>
        File.Exists(path) && new FileInfo(path).Length > MostBytes
            ? throw CreateTooLargeError(path)
            : TextFile.ReadBytes(path);

    /// <param name="usualZone">For times whose zone neither the file nor the hints tell.</param>
    public static DataFile Read(byte[] bytes, string file, FileHints hints, DateTimeZone usualZone)
    {
        try
        {
            var parts = Unpacked(bytes, file)
                .SelectMany(part => Parts(part.Bytes, part.File, hints, usualZone))
                .ToList();
            return parts is [var only] ? only : Joined(file, parts);
        }
        catch (Exception error)
            when (error is not (InputException or OutOfMemoryException or OperationCanceledException))
        {
            // The libraries for archives and workbooks throw whatever a damaged file leads them into.
            throw new InputException(
                $"{file}: the file is damaged or locked, and cannot be read: {Excerpt.Of(error.Message)}"
            );
        }
    }

    private static List<(string File, byte[] Bytes)> Unpacked(byte[] bytes, string file)
    {
        if (bytes is [0x1F, 0x8B, .., _, _, _, _])
        {
            var stated = BitConverter.ToUInt32(bytes, bytes.Length - 4);
            var content = Content(new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress), stated, file);
            return content.Length >= stated ? [(file, content)] : throw new InvalidDataException("it ends too early.");
        }

        if (bytes is not [(byte)'P', (byte)'K', 3, 4, ..])
        {
            return [(file, bytes)];
        }

        using var zip = new ZipArchive(new MemoryStream(bytes));
        var entries = zip
            .Entries.Where(entry =>
                entry.Length > 0
                && !entry.Name.StartsWith('.')
                && !entry.FullName.StartsWith("__", StringComparison.Ordinal)
            )
            .ToList();
        return entries.Sum(entry => (double)entry.Length) > MostBytes || entries.Count > MostParts
                ? throw CreateTooLargeError(file)
            : IsWorkbook(zip) ? [(file, bytes)]
            : entries.Exists(entry => entry.FullName == "mimetype")
                ? throw new InputException($"{file}: this is an OpenDocument file. Save it as XLSX or CSV.")
            : entries.ConvertAll(entry =>
                ($"{file}/{Excerpt.Of(entry.FullName)}", Content(entry.Open(), entry.Length, file))
            );
    }

    private static bool IsWorkbook(ZipArchive zip) =>
        zip.Entries.Any(entry => entry.FullName.StartsWith("xl/", StringComparison.OrdinalIgnoreCase));

    private static byte[] Content(Stream packed, long stated, string file)
    {
        using (packed)
        {
            var (content, buffer) = (new MemoryStream(), new byte[1 << 16]);
            while (stated <= MostBytes && content.Length <= MostBytes && packed.Read(buffer) is var count and > 0)
            {
                content.Write(buffer, 0, count);
            }

            return Math.Max(stated, content.Length) > MostBytes ? throw CreateTooLargeError(file) : content.ToArray();
        }
    }

    private static List<DataFile> Parts(byte[] bytes, string file, FileHints hints, DateTimeZone zone)
    {
        if (bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
        {
            // A workbook in an archive is held to the limit as well. Sheets without times are covers and legends.
            var sheets = Workbooks.Read(Unpacked(bytes, file)[0].Bytes, file);
            var tables = sheets.SelectMany(sheet => Tables(sheet, null, hints, zone)).ToList();
            return tables.Count > 0 ? tables : throw NoTimes(sheets[0]);
        }

        var start = TextFile
            .DetectEncoding(bytes)
            .GetString(bytes, 0, Math.Min(bytes.Length, 4000))
            .TrimStart('\uFEFF')
            .TrimStart();
        var isHtml =
            start.Contains("<html", StringComparison.OrdinalIgnoreCase)
            || start.Contains("<table", StringComparison.OrdinalIgnoreCase);
        if (start is ['<', ..] && !isHtml)
        {
            return [EntsoeXml.Read(TextFile.Decode(bytes).TrimStart(), file, hints)];
        }

        var isJson = start is ['{', ..] || (start is ['[', .. var list] && list.TrimStart() is ['{' or '[' or ']', ..]);
        var sheet =
            isJson ? JsonTables.Read(TextFile.Decode(bytes), file)
            : start is ['<', ..] ? Workbooks.FromHtml(TextFile.Decode(bytes), file)
            : DelimitedText.Read(bytes, file);
        return Tables(sheet, isJson ? start : null, hints, zone) is [_, ..] found ? found : throw NoTimes(sheet);
    }

    private static List<DataFile> Tables(Sheet sheet, string? top, FileHints hints, DateTimeZone zone)
    {
        var head = sheet.Head();
        var publisher = Publisher.Of(
            top
                ?? string.Join(
                    '\n',
                    head.Take(20)
                        .Select(row => string.Join('\t', row.Cells.SkipWhile(cell => cell.Length == 0).Take(50)))
                )
        );
        if ((AuctionTables.AsSeries(sheet, head, hints) ?? HourColumns.AsRows(sheet, head)) is { } reshaped)
        {
            (sheet, head) = (reshaped, reshaped.Head());
        }

        if (TableLayout.Of(head) is not { } layout)
        {
            return [];
        }

        int[] starts = [0, .. TimeCells.Beside(head.First(row => row.Line == layout.FirstLine), layout.Heading)];
        return starts.Length == 1
            ? [new TableReader(sheet, layout, publisher, hints, zone).Read()]
            :
            [
                .. starts.SelectMany(
                    (first, i) =>
                    {
                        var rows = sheet
                            .All()
                            .Select(row =>
                                row with
                                {
                                    Cells = [.. row.Cells.Take(first..(i + 1 < starts.Length ? starts[i + 1] : ^0))],
                                }
                            );
                        return Tables(
                            Sheet.Of($"{sheet.File}[from column {first + 1}]", sheet.Kind, rows) with
                            {
                                Separator = sheet.Separator,
                            },
                            top,
                            hints,
                            zone
                        );
                    }
                ),
            ];
    }

    private static InputException NoTimes(Sheet sheet) =>
        sheet.Error(
            sheet.Head() is [_, var second, ..] ? second.Line : 1,
            $"no row has a time such as {TableLayout.Examples}."
        );

    // Series of one name go on from part to part, as with a sheet for each year. Where they overlap, or the parts' names differ in more than digits,
    // they are different series.
    private static DataFile Joined(string file, List<DataFile> parts)
    {
        var series = parts
            .SelectMany(part =>
                part.Series.Select(one => (Part: part.File[file.Length..].Trim('/', '[', ']'), Series: one))
            )
            .GroupBy(one => (one.Series.Name, one.Series.Unit))
            .SelectMany(same =>
            {
                Sample[] all =
                [
                    .. same.SelectMany(one => one.Series.Samples).Distinct().OrderBy(sample => sample.Start),
                ];
                return
                    all.Zip(all.Skip(1)).Any(pair => pair.Second.Start < pair.First.End)
                    || same.DistinctBy(one => string.Concat(one.Part.Where(char.IsLetter))).Count() > 1
                    ? same.Select(one =>
                        one.Series with
                        {
                            Name = $"{one.Part} {one.Series.Name}",
                            Aliases = [one.Part, .. one.Series.Aliases],
                        }
                    )
                    :
                    [
                        same.Select(one => one.Series).MaxBy(one => one.Fault is not null)! with
                        {
                            Samples = all,
                            Missing = same.Sum(one => one.Series.Missing),
                        },
                    ];
            });
        return parts.Count == 0
            ? throw new InputException($"{file}: the archive is empty.")
            : new DataFile(
                file,
                parts[0].Format,
                string.Join(", ", parts.Select(part => part.Zone).Distinct()),
                [.. series],
                [.. parts.SelectMany(part => part.Notes).Distinct()]
            );
    }
}
