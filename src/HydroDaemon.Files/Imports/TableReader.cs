using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports.Times;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using NodaTime;

namespace HydroDaemon.Files.Imports;

/// <summary>Reads the series of a table. A publisher only says what its files leave unsaid.</summary>
internal sealed class TableReader(
    Sheet sheet,
    TableLayout layout,
    Publisher publisher,
    FileHints hints,
    DateTimeZone usualZone
)
{
    private const int MostSeries = 5000;

    private readonly List<string> notes = [];
    private readonly Dictionary<string, Part> parts = [];
    private string? zoneInCells;

    public DataFile Read()
    {
        layout.Time = layout.Time with { Order = hints.DateOrder ?? FindOrder() };
        try
        {
            return Read(layout.Keys);
        }
        catch (InputException) when (layout.Texts.Count > 0 && parts.Values.Any(part => part.Times.HasConflict))
        {
            return Read([.. layout.Keys, .. layout.Texts]);
        }
    }

    private static bool LooksLikeData(Rows row, int column) =>
        row[column] is [>= '0' and <= '9', ..] cell && (row.Filled(0) > 1 || !cell.ContainsAnyInRange('a', 'z'));

    private DataFile Read(List<int> keys)
    {
        parts.Clear();
        notes.Clear();
        Collect(keys);
        var stated = hints.TimeZone
            ?? (zoneInCells is null ? null : DateTimeZoneProviders.Tzdb[zoneInCells])
            ?? layout.Zone()
            ?? publisher.ZoneOf(layout);
        var (zone, needsZone) = (stated ?? usualZone, parts.Values.Any(part => part.Times.NeedsZone));
        notes.AddRange(
            stated is null && needsZone ? [$"The file names no time zone, so its times are read as {zone.Id}."] : []
        );
        var stampsEnd = hints.StampsEnd
            ?? (
                parts.Values.Any(part => part.Times.RunsToHour24 || part.Times.StepToMidnight < 3600)
                || (
                    layout.Time.End is null
                    && TimeCells.NamesAnEnd(layout.Heading(layout.Time.Clock ?? layout.Time.Date))
                )
            );
        notes.AddRange(stampsEnd && !layout.Time.IsCounted ? ["Each time is read as the end of its interval."] : []);
        notes.AddRange(
            !stampsEnd && hints.StampsEnd is null && parts.Values.Any(part => part.Times.StepToMidnight == 3600)
                ?
                [
                    $"The times run from 1:00 to 0:00, and are read as starts. Are they ends? {FileHints.DescribeHowToSpecify("stamps", "end")}",
                ]
                : []
        );

        var marks = parts
            .Values.SelectMany(part => part.Columns)
            .Select(column => column.Mark)
            .OfType<char>()
            .Distinct()
            .ToList();
        var varied = Enumerable
            .Range(0, keys.Count + 1)
            .Where(k => parts.Values.Select(part => part.Keys[k]).Distinct().Count() > 1)
            .ToList();
        var looksContinental = sheet.Separator is ';' or '\t' && TextAt(layout.FirstLine).Split('.').Length > 2;
        var series = new List<FoundSeries>();
        foreach (var part in parts.Values)
        {
            Array.ForEach(part.Columns, column =>
                column.Settle(marks is [var only] ? only : publisher.DecimalMark, looksContinental)
            );
            var intervals = part.Times.Intervals(
                [.. part.Columns.Select(column => column.Values)],
                zone,
                stampsEnd,
                TextAt
            );
            var label = string.Join(' ', varied.Select(k => part.Keys[k]))
                .Replace("Sequence Sequence", "sequence", StringComparison.OrdinalIgnoreCase);
            series.AddRange(
                from column in layout.Values.Zip(part.Columns, intervals)
                where column.Second.Numbers > 0 || column.Second.Fault is null || layout.Values.Count == 1
                let name = column.First.Name == "value" && part.Keys is [{ Length: > 0 } only, _]
                    ? only
                    : $"{column.First.Name} {label}".Trim()
                select new FoundSeries(
                    name,
                    hints.Unit is { } unit ? UnitText.Spelled(unit) : UnitOf(column.First, part),
                    column.Third.Samples,
                    column.Third.Missing
                )
                {
                    Aliases = [column.First.Name, .. column.First.Aliases, .. part.Keys],
                    IsSecondary = Publisher.IsSecondary(name),
                    IsForecast =
                        name.Contains("forecast", StringComparison.OrdinalIgnoreCase)
                        || name.Contains("prognos", StringComparison.OrdinalIgnoreCase),
                    IsStampedAtNoon = publisher.StampsDaysAtNoon,
                    Fault = column.Second.Fault is var (line, cause) ? sheet.Error(line, cause) : null,
                }
            );
        }

        return series.Count > 0
            ? new DataFile(
                sheet.File,
                $"{publisher.Name} {sheet.Kind}".Trim(),
                needsZone ? zone.Id : "UTC",
                series,
                notes
            )
            {
                HeaderLine = layout.HeaderLine,
            }
            : throw sheet.Error(layout.HeaderLine, "there is no column of values beside the times.");
    }

    // A column of currencies knows better than a heading, and says nothing of a column that is no price.
    private string? UnitOf(ValueColumn column, Part part) =>
        part.Keys[^1] is { Length: > 0 } cell
        && UnitText.Spelled(cell) is var unit
        && (column.Unit is null || (Units.CurrencyOf(column.Unit) is not null && Units.CurrencyOf(unit) is not null))
            ? unit
            : column.Unit ?? publisher.Unit;

    private void Collect(List<int> keys)
    {
        using var row = sheet.Open();
        var (time, date, note, part) = (layout.Time, ((long, int?)?)null, ((int Line, string Text)?)null, (Part?)null);
        var unit = sheet
            .All()
            .TakeWhile(_ => layout.UnitColumn is not null)
            .Where(one => one.Line >= layout.FirstLine)
            .Select(one => one[layout.UnitColumn!.Value])
            .FirstOrDefault(cell => cell.Length > 0, "");
        while (row.Next() && (row.Line < layout.FirstLine || Take()))
        {
            if (
                row.Line < layout.FirstLine
                && LooksLikeData(row, time.Date)
                && layout.Values.Exists(column => NumberColumn.IsNumber(row[column.Index]))
            )
            {
                throw NoTime(row.Line, time.TextOf(row));
            }
        }

        notes.AddRange(
            note is var (line, text)
                ? [$"From line {line} on ('{text}') there are no times, so that part is left out."]
                : []
        );

        bool Take()
        {
            var reading = time.Read(row, ref date, out var stamp, out var count);
            if (reading == Reading.NoTime)
            {
                // Notes may follow the data, and not stand in it.
                var isComment =
                    row[0] is ['#', not ('#' or 'N' or 'V' or 'R'), ..]
                    || (publisher.EndsAtComment && row[0] is ['#', ..]);
                note =
                    isComment || layout.IsHeaderAgain(row) ? note
                    : LooksLikeData(row, time.Date) ? throw NoTime(row.Line, time.TextOf(row))
                    : note ?? (row.Line, time.TextOf(row));
                return !(isComment && publisher.EndsAtComment);
            }

            if (note is not null || reading == Reading.Invalid || row.Filled(layout.Width) > 0)
            {
                throw note is var (line, text)
                    ? NoTime(line, text)
                    : sheet.Error(
                        row.Line,
                        reading == Reading.Invalid
                            ? $"'{time.TextOf(row)}' is no valid time."
                            : "the row has more cells than the header. With decimal commas, separate cells by semicolons."
                    );
            }

            unit =
                layout.UnitColumn is { } column && !row[column].IsEmpty && !row[column].SequenceEqual(unit)
                    ? row[column].ToString()
                    : unit;
            part =
                part?.Fits(row, keys, unit) == true
                    ? part
                    : PartOf([.. keys.Select(key => row[key].ToString()), unit], row.Line);
            zoneInCells ??= stamp.Zone;
            part.Times.Add(stamp, row.Line, time.IsCounted ? count : null);
            for (var i = 0; i < part.Columns.Length; i++)
            {
                part.Columns[i].Add(row[layout.Values[i].Index], row.Line);
            }

            return true;
        }
    }

    private Part PartOf(string[] keys, int line) =>
        parts.TryGetValue(string.Join('\n', keys), out var known) ? known
        : (parts.Count + 1) * layout.Values.Count > MostSeries
            ? throw sheet.Error(line, $"the file holds more than {MostSeries} series, or its times repeat.")
        : parts[string.Join('\n', keys)] = new Part(
            keys,
            new Timeline(sheet, layout.Time.CountsQuarters),
            [.. layout.Values.Select(_ => new NumberColumn(hints.DecimalMark))]
        );

    // The first date that is valid in one order only decides for all.
    private DateOrder? FindOrder()
    {
        using var row = sheet.Open();
        var open = ((int Line, string Text)?)null;
        while (row.Next())
        {
            var cell = row[layout.Time.Date];
            var dayFirst = StampScanner.Read(cell, DateOrder.Dmy, out var stamp);
            if (row.Line < layout.FirstLine || (dayFirst == Reading.NoTime && row.Line > layout.FirstLine))
            {
                continue;
            }

            if (!stamp.IsOrderOpen || publisher.IsDayFirst)
            {
                return null;
            }

            if (cell is [_, _, '-', _, _, '-', _, _] or [_, _, '-', _, _, '-', _, _, ' ', ..])
            {
                throw sheet.Error(
                    row.Line,
                    $"'{Excerpt.Of(cell)}' may start with the year or end with it. {FileHints.DescribeHowToSpecify("dateOrder", "dmy, mdy or ymd")}"
                );
            }

            if (dayFirst != StampScanner.Read(cell, DateOrder.Mdy, out var swapped))
            {
                return dayFirst == Reading.Valid ? DateOrder.Dmy : DateOrder.Mdy;
            }

            open ??= swapped.Start == stamp.Start ? null : (row.Line, Excerpt.Of(cell));
        }

        return open is var (line, text)
            ? throw sheet.Error(
                line,
                $"'{text}' may be day/month or month/day. {FileHints.DescribeHowToSpecify("dateOrder", "dmy or mdy")}"
            )
            : null;
    }

    private InputException NoTime(int line, string text) =>
        sheet.Error(line, $"'{text}' is not a time such as {TableLayout.Examples}.");

    private string TextAt(int line)
    {
        using var row = sheet.Open();
        while (row.Next() && row.Line < line) { }

        return layout.Time.TextOf(row);
    }

    /// <param name="Keys">The cells that its rows share. The last is their unit.</param>
    private sealed record Part(string[] Keys, Timeline Times, NumberColumn[] Columns)
    {
        public bool Fits(Rows row, List<int> keys, string unit)
        {
            var same = 0;
            while (same < keys.Count && row[keys[same]].SequenceEqual(Keys[same]))
            {
                same++;
            }

            return same == keys.Count && unit == Keys[^1];
        }
    }
}
