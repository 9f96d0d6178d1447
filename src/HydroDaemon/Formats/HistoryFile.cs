using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Formats;

/// <summary>Reads one series from a table that has the start of each row in its first column.</summary>
internal static class HistoryFile
{
    private const long Hour = 3600;
    private const long Day = 24 * Hour;

    public static TimeSeries Read(string text, string file, string? column, DateTimeZone zone)
    {
        var heads = new List<TableRow>();
        var (times, values) = (new List<(int Line, string Text)>(), new List<(int Line, string Text)>());
        var (first, lastOfTime, picked, width, note) = (0, 0, -1, 0, (TableRow?)null);
        foreach (var row in Table.Rows(text, file))
        {
            first = picked < 0 ? Array.FindIndex(row.Cells, cell => cell.Length > 0) : first;
            if (!TimeColumn.IsTime(row[first]))
            {
                if (picked < 0)
                {
                    heads.Add(row);
                }

                // Titles above and notes below are no data. A row that starts with a digit is meant to be.
                note ??= picked >= 0 || (row[first] is [>= '0' and <= '9', ..] && heads.Count > 1) ? row : null;
                if (note == row && row[first] is [>= '0' and <= '9', ..] && row.Cells.Skip(first + 1).Any(cell => cell.Length > 0))
                {
                    throw NoTime(row);
                }

                note = picked < 0 ? null : note;
                continue;
            }

            if (picked < 0)
            {
                lastOfTime = first + (TimeColumn.IsTimeOfDay(row[first + 1]) ? 1 : 0);
                (picked, width) = Pick(heads, row, lastOfTime + 1, column, file);
            }

            if (note is not null || row.Cells.Skip(width).Any(cell => cell.Length > 0))
            {
                throw note is not null ? NoTime(note)
                    : new InputException(file, row.Line, "the row has more cells than the header. With decimal commas, separate cells by semicolons.");
            }

            times.Add((row.Line, lastOfTime == first ? row[first] : $"{row[first]} {row[lastOfTime]}"));
            values.Add((row.Line, row[picked]));
        }

        return times.Count > 0
            ? ToSeries(TimeColumn.Read(times, zone, file), NumberColumn.Read(values, file), times, zone, file)
            : throw new InputException(file, heads.Count > 1 ? heads[1].Line : 1, "no row starts with a time, such as 2024-03-31T22:00:00Z or 2024-03-31.");

        InputException NoTime(TableRow row) => new(file, row.Line, $"'{row[first]}' is not a time such as 2024-03-31T22:00:00Z or 2024-03-31.");
    }

    private static (int Column, int Width) Pick(List<TableRow> heads, TableRow firstRow, int from, string? wanted, string file)
    {
        var headers = heads.FindAll(head => head.Cells.Skip(from).Any(cell => cell.Length > 0));
        var width = (headers.Count > 0 ? headers : [firstRow]).Max(row => Array.FindLastIndex(row.Cells, cell => cell.Length > 0)) + 1;
        var names = headers.SelectMany(head => head.Cells.Index().Skip(from)).Where(name => name.Item.Length > 0).ToList();
        var line = headers.Count > 0 ? headers[0].Line : firstRow.Line;
        if (wanted is null)
        {
            return width == from + 1 ? (from, width) : throw new InputException(file, line, width <= from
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
