namespace HydroDaemon.Files.Imports.Times;

// Forwards to TimeHeadings, SideBySideTables and RowTimeReader, for callers that do not use those directly.
internal sealed partial record TimeCells
{
    [ThreadStatic]
    private static RowTimeReader? reader;

    public static bool NamesAnEnd(string heading) => TimeHeadings.NamesAnEnd(heading);

    public static bool NamesATime(string heading) => TimeHeadings.NamesATime(heading);

    public static IEnumerable<int> Beside(TableRow row, Func<int, string> header) =>
        SideBySideTables.FindStartColumns(row, header);

    public Reading Read(Rows row, ref (long Date, int? Clock)? above, out Stamp stamp, out double count)
    {
        if (above is null)
        {
            reader = new RowTimeReader(this);
            above = (0, null);
        }

        var reading = reader!.Read(row, out stamp, out var periodNumber);
        count = periodNumber ?? 0;
        return reading;
    }
}
