using System.Globalization;
using System.Text;
using ExcelDataReader;
using HydroDaemon.Planning;
using NodaTime;

namespace HydroDaemon.Files.Imports.Sheets;

/// <summary>Opens the sheets of an XLSX or XLS workbook.</summary>
internal static class Workbooks
{
    // All cells are held in memory, and one stray cell far out makes a small file span billions of them.
    private const int MaxCells = 50_000_000;

    // A time of day alone has the date of the workbook's day 0, which is at the start of 1900 or of 1904.
    private const int LatestEpochYear = 1904;

    // A workbook stores times as fractions of a day, so a full second may come back just short of itself.
    private static readonly TimeSpan HalfSecond = TimeSpan.FromMilliseconds(500);

    public static List<Sheet> Read(byte[] bytes, string file, UnpackingBudget budget)
    {
        if (Archives.IsZip(bytes))
        {
            RequireSmallWhenUnpacked(bytes, file, budget);
        }

        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
        var sheets = new List<Sheet>();
        var cellCount = 0L;
        do
        {
            cellCount += (long)reader.RowCount * reader.FieldCount;
            if (cellCount > MaxCells)
            {
                throw new InputException(
                    $"{file}: the sheets span more than {MaxCells:N0} cells, which is the limit. "
                        + "Save the table alone, or as CSV."
                );
            }

            sheets.Add(ReadCurrentSheet(reader, file));
        } while (reader.NextResult());

        return sheets;
    }

    private static void RequireSmallWhenUnpacked(byte[] xlsx, string file, UnpackingBudget budget)
    {
        var unpackedBytes = Archives.MeasureUnpackedZip(xlsx);
        if (unpackedBytes > FileLimits.MaxUnpackedWorkbookBytes)
        {
            throw new InputException(
                $"{file}: the workbook unpacks to {unpackedBytes / FileLimits.BytesPerMegabyte:N0} MB, and the limit is "
                    + $"{FileLimits.MaxUnpackedWorkbookBytes / FileLimits.BytesPerMegabyte} MB. Save the table as CSV."
            );
        }

        budget.Spend(unpackedBytes);
    }

    private static Sheet ReadCurrentSheet(IExcelDataReader reader, string file)
    {
        var rows = new List<TableRow>();
        for (var line = 1; reader.Read(); line++)
        {
            var cells = new string[reader.FieldCount];
            for (var column = 0; column < cells.Length; column++)
            {
                cells[column] = FormatCell(reader.GetValue(column));
            }

            // Empty rows are never read, and there may be a million of them above a stray cell.
            if (Array.Exists(cells, cell => cell.Length > 0))
            {
                rows.Add(new TableRow(line, cells));
            }
        }

        var name = reader.ResultsCount > 1 ? $"{file}[{reader.Name}]" : file;
        return Sheet.FromRows(name, "workbook", rows);
    }

    private static string FormatCell(object? value) =>
        value switch
        {
            double number => Sheet.FormatNumber(number),
            DateTime time => FormatTime(time),
            TimeSpan duration => FormatDuration(duration),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    private static string FormatTime(DateTime time)
    {
        var rounded = time + HalfSecond;
        if (rounded.Year > LatestEpochYear)
        {
            return $"{rounded:yyyy-MM-dd HH:mm:ss}";
        }

        // 24:00 is stored as one whole day, which comes back as 1 January 1900.
        var isEndOfDay = rounded is { Year: 1900, DayOfYear: 1, Hour: 0, Minute: 0 };
        return isEndOfDay ? "24:00" : $"{rounded:HH:mm:ss}";
    }

    private static string FormatDuration(TimeSpan duration)
    {
        var totalMinutes = Math.Round(duration.TotalMinutes);
        var hours = Math.Floor(totalMinutes / NodaConstants.MinutesPerHour);
        var minutes = totalMinutes % NodaConstants.MinutesPerHour;
        return $"{hours:00}:{minutes:00}";
    }
}
