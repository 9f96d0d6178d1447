using System.Text;
using HydroDaemon.Formats;
using nietras.SeparatedValues;

namespace HydroDaemon.Reports;

/// <summary>Tables for spreadsheets. Callers start no cell with a name from the case, so none can become a formula.</summary>
internal static class Csv
{
    public static void Write(string path, IEnumerable<IEnumerable<(string Column, object? Value)>> rows)
    {
        // The mark makes spreadsheets read the names as UTF-8.
        using var file = new StreamWriter(path, append: false, Encoding.UTF8);
        using var writer = Sep.New(',').Writer(options => options with { Escape = true }).To(file);
        foreach (var cells in rows)
        {
            using var row = writer.NewRow();
            foreach (var (column, value) in cells)
            {
                row[column].Set((value is double number ? Wire.Round(Math.Round(number, 9)) : value)?.ToString() ?? "");
            }
        }
    }
}
