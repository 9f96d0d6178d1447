using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Formats;

/// <summary>Reads one series from a table with a column for the start of each row.</summary>
internal static class HistoryFile
{
    private const string Examples = "2024-03-31T22:00:00Z or 2024-03-31";
    private const long Hour = 3600;
    private const long Day = 24 * Hour;

    public static TimeSeries Read(string text, string file, string? column, DateTimeZone zone)
    {
        using var rows = Table.Rows(text, file).GetEnumerator();
        var heads = new List<TableRow>();
        while (rows.MoveNext() ? !IsData(rows.Current) : throw NoTimes(heads, file))
        {
            heads.Add(rows.Current);
        }

        var first = Array.FindIndex(rows.Current.Cells, TimeColumn.IsTime);
        var last = first + (TimeColumn.IsTimeOfDay(rows.Current[first + 1]) ? 1 : 0);
        if (heads.Skip(1).FirstOrDefault(LooksLikeData) is { } unread)
        {
            throw NoTime(unread);
        }

        var (picked, width) = Pick(heads, rows.Current, (first, last), column, file);
        var (times, values, note) = (new List<(int Line, string Text)>(), new List<(int Line, string Text)>(), (TableRow?)null);
        do
        {
            // Notes may follow the data, and not stand in it.
            var row = rows.Current;
            if (!TimeColumn.IsTime(row[first]))
            {
                note ??= LooksLikeData(row) ? throw NoTime(row) : row;
                continue;
            }

            if (note is not null || row.Cells.Skip(width).Any(cell => cell.Length > 0))
            {
                throw note is not null ? NoTime(note)
                    : new InputException(file, row.Line, "the row has more cells than the header. With decimal commas, separate cells by semicolons.");
            }

            times.Add((row.Line, last == first ? row[first] : $"{row[first]} {row[last]}"));
            values.Add((row.Line, row[picked]));
        }
        while (rows.MoveNext());

        return ToSeries(TimeColumn.Read(times, zone, file), NumberColumn.Read(values, file), times, zone, file);

        bool LooksLikeData(TableRow row) => row[first] is [>= '0' and <= '9', ..] && row.Cells.Count(cell => cell.Length > 0) > 1;

        InputException NoTime(TableRow row) => new(file, row.Line, $"'{row[first]}' is not a time such as {Examples}.");
    }

    // A title such as "Exported;2025-01-01" has a time too, but neither first nor beside a value.
    private static bool IsData(TableRow row) => row.Cells.Where(cell => cell.Length > 0).ToList() is var cells
        && (TimeColumn.IsTime(cells[0]) || (cells.Exists(TimeColumn.IsTime) && cells.Exists(NumberColumn.IsValue)));

    private static InputException NoTimes(List<TableRow> rows, string file) =>
        new(file, rows.Count > 1 ? rows[1].Line : 1, $"no row has a time such as {Examples}.");

    private static (int Column, int Width) Pick(List<TableRow> heads, TableRow firstRow, (int First, int Last) time, string? wanted, string file)
    {
        var headers = heads.FindAll(head => head.Cells.Count(cell => cell.Length > 0) > 1 || (head[time.First].Length == 0 && head[0].Length == 0));
        var used = (headers.Count > 0 ? headers : [firstRow]).SelectMany(row => row.Cells.Index()).Where(cell => cell.Item.Length > 0).ToList();
        var names = used.FindAll(cell => cell.Index < time.First || cell.Index > time.Last);
        var (width, line) = (Math.Max(time.Last, used.Max(cell => cell.Index)) + 1, headers.Count > 0 ? headers[0].Line : firstRow.Line);
        if (wanted is null)
        {
            return names.DistinctBy(name => name.Index).ToList() is [var single] ? (single.Index, width) : throw new InputException(file, line, names.Count == 0
                ? "there is no column of values beside the times."
                : $"the file has several columns. Name one in the series' 'column': {string.Join(", ", names.Select(name => name.Item))}.");
        }

        var matches = names.Where(name => name.Item.Equals(wanted, StringComparison.OrdinalIgnoreCase)).Select(name => name.Index).Distinct().ToList();
        return matches is [var only] ? (only, width) : throw new InputException(file, line, matches.Count > 1
            ? $"several columns are called '{wanted}'."
            : $"there is no column '{wanted}'. {Spelling.Suggest(wanted, names.Select(name => name.Item))}");
    }

    private static TimeSeries ToSeries(long[] starts, double[] values, List<(int Line, string Text)> times, DateTimeZone zone, string file)
    {
        var rows = new List<int>(starts.Length);
        foreach (var i in Enumerable.Range(0, starts.Length).OrderBy(i => starts[i]))
        {
            if (rows.Count == 0 || starts[rows[^1]] != starts[i])
            {
                rows.Add(i);
            }
            else if (!values[rows[^1]].Equals(values[i]))
            {
                throw new InputException(file, times[i].Line, $"'{times[i].Text}' is also in line {times[rows[^1]].Line}, with another value.");
            }
        }

        // A row lasts until the next where that step is the usual one there. After it, rows are missing.
        var samples = new List<Sample>(rows.Count);
        var early = Enumerable.Range(0, Math.Min(rows.Count - 1, 50)).ToList();
        var usual = early.Where(k => Alike(Step(k), Step(k + 1))).Select(Step)
            .FirstOrDefault(early.Select(Step).DefaultIfEmpty(times[0].Text.Contains(':') ? Hour : Day).Min());
        for (var k = 0; k < rows.Count; k++)
        {
            var (start, step) = (starts[rows[k]], Step(k));
            usual = Alike(step, usual) || (Alike(step, Step(k + 1)) && Alike(step, Step(k + 2))) ? step : usual;
            if (!double.IsNaN(values[rows[k]]))
            {
                samples.Add(new Sample(start, start + (step == usual ? step : Math.Min(step, Calendar(start, usual, zone))), values[rows[k]]));
            }
        }

        return new TimeSeries(samples.ToArray());

        long Step(int k) => k + 1 < rows.Count ? starts[rows[k + 1]] - starts[rows[k]] : long.MaxValue;
    }

    // Days and months differ in length.
    private static bool Alike(long a, long b) => a != long.MaxValue && (a == b || (Math.Min(a, b) >= 23 * Hour && Math.Abs(a - b) <= 0.11 * Math.Min(a, b)));

    private static long Calendar(long start, long step, DateTimeZone zone)
    {
        var local = Instant.FromUnixTimeSeconds(start).InZone(zone).LocalDateTime;
        var days = (int)Math.Round((double)step / Day);
        var end = days >= 28 ? local.PlusMonths((int)Math.Round(days / 30.4)) : local.PlusDays(days);
        return step < 23 * Hour ? step : zone.AtLeniently(end).ToInstant().ToUnixTimeSeconds() - start;
    }
}
