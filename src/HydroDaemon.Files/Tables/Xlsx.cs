using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace HydroDaemon.Files.Tables;

/// <summary>Writes tables as an Excel workbook, with bold headers that stay in view.</summary>
internal static class Xlsx
{
    // Widths are counted in characters.
    private const int NumberWidth = 10;
    private const int ColumnPadding = 3;
    private const int MaxColumnWidth = 100;

    public static async Task<byte[]> ToBytesAsync(IEnumerable<Worksheet> sheets, CancellationToken cancellation)
    {
        using var bytes = new MemoryStream();
        await using (var workbook = await Spreadsheet.CreateNewAsync(bytes, cancellationToken: cancellation))
        {
            var bold = workbook.AddStyle(new Style { Font = { Bold = true } });
            foreach (var sheet in sheets)
            {
                await workbook.StartWorksheetAsync(sheet.Name, CreateLayout(sheet), cancellation);
                await workbook.AddHeaderRowAsync(sheet.Headers, bold, cancellation);
                foreach (var row in sheet.Rows)
                {
                    await workbook.AddRowAsync(Array.ConvertAll(row, CreateCell), cancellation);
                }
            }

            await workbook.FinishAsync(cancellation);
        }

        return bytes.ToArray();
    }

    private static WorksheetOptions CreateLayout(Worksheet sheet)
    {
        var layout = new WorksheetOptions { FrozenRows = 1 };
        foreach (var (column, header) in sheet.Headers.Index())
        {
            var cellWidths = sheet.Rows.Select(row => row[column] is string text ? text.Length : NumberWidth);
            var widest = cellWidths.Append(header.Length).Max();
            layout.Column(column + 1).Width = Math.Min(widest + ColumnPadding, MaxColumnWidth);
        }

        return layout;
    }

    private static DataCell CreateCell(object? value) =>
        value switch
        {
            double number => new DataCell(number),
            int number => new DataCell(number),
            _ => new DataCell((string?)value),
        };
}
