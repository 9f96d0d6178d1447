using HydroDaemon.Files.Imports.Times.Stamps;

namespace HydroDaemon.Files.Imports.Times;

/// <summary>Works out which cells of a row make up its time, from their content and their headings.</summary>
/// <param name="getHeading">Gives the text above a column.</param>
/// <param name="nextRow">The row below, which shows whether a number without a heading advances like a time.</param>
internal sealed class TimeCellFinder(TableRow row, Func<int, string> getHeading, TableRow? nextRow)
{
    // Times stand near the left edge, so a very wide table need not be searched to its end.
    private const int MaxSearchedColumns = 200;

    // A weekday or a label may stand between the date and its time of day.
    private const int MaxColumnsFromDate = 3;

    // No series has rows that are more than a month apart.
    private const long MaxRowStepSeconds = 31 * Stamp.SecondsPerDay;

    private readonly List<int> columns = [.. Enumerable.Range(0, Math.Min(row.Cells.Length, MaxSearchedColumns))];

    /// <summary>Finds the time cells, or returns null if the row has no date.</summary>
    public TimeCells? Find()
    {
        var dateColumns = columns.FindAll(HoldsWrittenDate);
        var isNumeric = dateColumns.Count == 0;
        if (isNumeric)
        {
            dateColumns = columns.FindAll(HoldsNumericDate);
        }

        var date =
            dateColumns.Count > 0 ? new TimeCells(ChooseStart(dateColumns)) { IsNumeric = isNumeric } : FindSplitDate();
        if (date is null)
        {
            return null;
        }

        if (!IncludesTimeOfDay(date) && AddTimeOfDay(date) is { } dateWithTime)
        {
            return dateWithTime;
        }

        return date with
        {
            End = FindEndDate(date.Date, dateColumns),
        };
    }

    private bool HoldsWrittenDate(int column)
    {
        if (!StampScanner.LooksLikeDate(row[column]))
        {
            return false;
        }

        // A cell such as 20240331 may also be a value, so its heading or its place must speak for a date.
        return !NumberCell.IsNumber(row[column]) || column == 0 || TimeHeadings.MentionsTime(getHeading(column));
    }

    private bool HoldsNumericDate(int column)
    {
        if (NumericTimes.ParseMoment(row[column]) is not { } moment)
        {
            return false;
        }

        if (TimeHeadings.MentionsTime(getHeading(column)))
        {
            return true;
        }

        // Without such a heading, it must be the first of several cells and lie one step from the number below it.
        if (column > 0 || row.FilledCellCount <= 1 || NumericTimes.ParseMoment(nextRow?[0]) is not { } next)
        {
            return false;
        }

        return Math.Abs(next.Seconds - moment.Seconds) is > 0 and <= MaxRowStepSeconds;
    }

    /// <summary>
    /// Chooses the start of the interval among several times. One in UTC is preferred to a local one.
    /// </summary>
    private int ChooseStart(List<int> dateColumns)
    {
        var starts = dateColumns.FindAll(column => !HasEndHeading(column) && !HasIncidentalHeading(column));
        if (starts.Count == 0)
        {
            return dateColumns[0];
        }

        return FindFirst(starts, HasUtcHeading) ?? starts[0];
    }

    /// <summary>
    /// Finds a date that is spread over columns for year, month and perhaps day, or for year and week.
    /// </summary>
    private TimeCells? FindSplitDate()
    {
        if (FindByHeading(TimeHeadings.NamesAYear) is not { } year || !int.TryParse(row[year], out _))
        {
            return null;
        }

        var month = FindByHeading(TimeHeadings.NamesAMonth);
        var week = FindByHeading(TimeHeadings.NamesAWeek);
        var day = FindByHeading(TimeHeadings.NamesADay);

        // A week is more exact than a month alone.
        if (month is not null && (day is not null || week is null))
        {
            return new TimeCells(year) { Month = month, Day = day };
        }

        return week is null ? null : new TimeCells(year) { Week = week };
    }

    /// <summary>
    /// Whether the date's own cell has the time of day. Midnight does not count: plain dates often show it.
    /// </summary>
    private bool IncludesTimeOfDay(TimeCells date)
    {
        if (date.HasSplitDate)
        {
            return false;
        }

        if (date.IsNumeric)
        {
            var moment = NumericTimes.ParseMoment(row[date.Date])!.Value;
            return moment.IsAbsolute || moment.Seconds % Stamp.SecondsPerDay != 0;
        }

        StampScanner.Read(row[date.Date], order: null, out var stamp);
        return stamp.TimeOfDay > 0 || stamp.Start.IsAbsolute;
    }

    /// <summary>Adds the columns that hold the time of day or the number of a period. Null if there are none.</summary>
    private TimeCells? AddTimeOfDay(TimeCells date)
    {
        var lastDateColumn = date.Columns.Max();
        var otherColumns = columns.Except(date.Columns).ToList();
        var times = otherColumns.FindAll(column => IsBeside(column, lastDateColumn) && HoldsTimeOfDay(column));
        if (times.Count > 0)
        {
            return date with { TimeOfDay = times[0], End = times.Count > 1 ? times[1] : null };
        }

        if (FindFirst(otherColumns, HoldsPeriodNumber) is not { } period)
        {
            return null;
        }

        return date with
        {
            TimeOfDay = period,
            HasPeriodNumbers = true,
            CountsQuarters = TimeHeadings.NamesQuarterHours(getHeading(period)),
        };
    }

    /// <summary>Whether a column is near that of the date, with no value between the two.</summary>
    private bool IsBeside(int column, int dateColumn)
    {
        if (Math.Abs(column - dateColumn) > MaxColumnsFromDate)
        {
            return false;
        }

        var cellsBetween = row.Cells[(Math.Min(column, dateColumn) + 1)..Math.Max(column, dateColumn)];
        return !cellsBetween.Any(cell => NumberCell.IsNumber(cell));
    }

    private bool HoldsTimeOfDay(int column)
    {
        if (
            HasIncidentalHeading(column)
            || StampScanner.ReadTimeOfDayCell(row[column], date: 0, out _) == Reading.NoTime
        )
        {
            return false;
        }

        // A cell such as 12.30 may also be a value.
        return !NumberCell.IsNumber(row[column]) || TimeHeadings.NamesATimeOfDay(getHeading(column));
    }

    private bool HoldsPeriodNumber(int column) =>
        TimeHeadings.NamesATimeOfDay(getHeading(column)) && NumericTimes.ParsePeriodNumber(row[column]) is not null;

    /// <summary>
    /// Finds a later date that is headed as an end, or that directly follows the start without a heading.
    /// </summary>
    private int? FindEndDate(int startColumn, List<int> dateColumns)
    {
        foreach (var column in dateColumns.Where(column => column > startColumn))
        {
            var isUnnamedNeighbour = column == startColumn + 1 && getHeading(column).Length == 0;
            if (HasEndHeading(column) || isUnnamedNeighbour)
            {
                return column;
            }
        }

        return null;
    }

    private bool HasEndHeading(int column) => TimeHeadings.NamesAnEnd(getHeading(column));

    private bool HasIncidentalHeading(int column) => TimeHeadings.NamesAnIncidentalTime(getHeading(column));

    private bool HasUtcHeading(int column) => getHeading(column).Contains("UTC", StringComparison.OrdinalIgnoreCase);

    private int? FindByHeading(Predicate<string> matches) => FindFirst(columns, column => matches(getHeading(column)));

    private static int? FindFirst(List<int> candidates, Predicate<int> matches)
    {
        var index = candidates.FindIndex(matches);
        return index < 0 ? null : candidates[index];
    }
}
