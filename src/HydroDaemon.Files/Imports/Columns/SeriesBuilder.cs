using HydroDaemon.Files.Imports.Layouts;
using HydroDaemon.Files.Imports.Times;
using HydroDaemon.Planning.Cases;
using NodaTime;

namespace HydroDaemon.Files.Imports.Columns;

/// <summary>Turns the collected columns of a table into series, with intervals, names and units.</summary>
internal sealed class SeriesBuilder
{
    // A date such as 31.03.2024 has two points.
    private const int PointsInContinentalDate = 2;

    private readonly Table table;
    private readonly List<RowGroup> groups;
    private readonly FileHints hints;
    private readonly TimeConvention convention;
    private readonly List<int> varyingLabels;

    private SeriesBuilder(Table table, List<RowGroup> groups, FileHints hints, TimeConvention convention)
    {
        this.table = table;
        this.groups = groups;
        this.hints = hints;
        this.convention = convention;
        varyingLabels = FindVaryingLabels(groups);
    }

    public static DataFile Build(Table table, CollectedColumns columns, FileHints hints, DateTimeZone defaultZone)
    {
        var convention = new TimeConvention(table, columns, hints, defaultZone);
        var builder = new SeriesBuilder(table, columns.Groups, hints, convention);
        builder.SettleNumbers();

        var series = columns.Groups.SelectMany(builder.BuildSeries).ToList();
        if (series.Count == 0)
        {
            throw table.Sheet.CreateError(table.Layout.HeaderLine, "there is no column of values beside the times.");
        }

        var notes = new List<string>();
        if (columns.Footer is { } footer)
        {
            notes.Add($"From line {footer.Line} on ('{footer.Text}') there are no times, so that part is left out.");
        }

        notes.AddRange(convention.Notes);
        var format = $"{table.Publisher.Name} {table.Sheet.Kind}".Trim();
        var zone = convention.HasLocalTimes ? convention.Zone.Id : "UTC";
        return new DataFile(table.Sheet.File, format, zone, series, notes) { HeaderLine = table.Layout.HeaderLine };
    }

    /// <summary>Finds the positions of the labels that differ between groups. Only these go into a name.</summary>
    private static List<int> FindVaryingLabels(List<RowGroup> groups)
    {
        var labelCount = groups.Count > 0 ? groups[0].Labels.Length : 0;
        return Enumerable
            .Range(0, labelCount)
            .Where(position => groups.DistinctBy(group => group.Labels[position]).Count() > 1)
            .ToList();
    }

    /// <summary>Settles the cells such as 1,234 by what the whole table shows about its decimal mark.</summary>
    private void SettleNumbers()
    {
        var columns = groups.SelectMany(group => group.Columns).ToList();
        var shownMarks = columns.Select(column => column.DecimalMark).OfType<char>().Distinct().ToList();
        var tableMark = shownMarks.Count == 1 ? shownMarks[0] : table.Publisher.DecimalMark;
        var looksContinental = LooksContinental();
        foreach (var column in columns)
        {
            column.SettleValues(tableMark, looksContinental);
        }
    }

    /// <summary>Whether the table is written as a German spreadsheet would, where a point marks thousands.</summary>
    private bool LooksContinental() =>
        table.Sheet.Separator is ';' or '\t'
        && table.ReadTimeText(table.Layout.FirstDataLine).AsSpan().Count('.') >= PointsInContinentalDate;

    private List<FoundSeries> BuildSeries(RowGroup group)
    {
        var values = group.Columns.Select(numbers => numbers.Values).ToList();
        var samples = group.Times.CreateSamples(values, convention.Zone, convention.StampsEnd, table.ReadTimeText);

        var valueColumns = table.Layout.Roles.ValueColumns;
        var series = new List<FoundSeries>();
        for (var i = 0; i < valueColumns.Length; i++)
        {
            // A column of remarks passes for values if its first rows are empty.
            var numbers = group.Columns[i];
            var holdsOnlyText = !numbers.HasNumbers && numbers.Fault is not null;
            if (holdsOnlyText && valueColumns.Length > 1)
            {
                continue;
            }

            var found = CreateSeries(valueColumns[i], group, samples[i]);
            series.Add(found with { Fault = numbers.Fault });
        }

        return series;
    }

    private FoundSeries CreateSeries(ValueColumn column, RowGroup group, ColumnSamples values)
    {
        var name = ChooseName(column, group);
        return new FoundSeries(name, ChooseUnit(column, group), values.Samples, values.Missing)
        {
            Aliases = [column.Name, .. column.Aliases, .. group.Labels],
            IsSecondary = Publisher.IsSecondarySeries(name),
            IsForecast = NamesForecast(name),
            IsStampedAtNoon = table.Publisher.StampsDaysAtNoon,
        };
    }

    private string ChooseName(ValueColumn column, RowGroup group)
    {
        if (column.Name == ValueColumn.DefaultName && group.Keys is [{ Length: > 0 } onlyKey])
        {
            return onlyKey;
        }

        // ENTSO-E writes "Sequence Sequence 1" into its cells.
        var label = string.Join(' ', varyingLabels.Select(position => group.Labels[position]))
            .Replace("Sequence Sequence", "sequence", StringComparison.OrdinalIgnoreCase);
        return $"{column.Name} {label}".Trim();
    }

    private string? ChooseUnit(ValueColumn column, RowGroup group)
    {
        if (hints.Unit is not null)
        {
            return UnitText.NormalizeSpelling(hints.Unit);
        }

        if (group.Unit.Length == 0)
        {
            return column.Unit ?? table.Publisher.Unit;
        }

        var rowUnit = UnitText.NormalizeSpelling(group.Unit);
        if (column.Unit is null)
        {
            return rowUnit;
        }

        // A row's currency overrules that of a heading, but says nothing about a column that is not a price.
        var areBothPrices = Units.CurrencyOf(column.Unit) is not null && Units.CurrencyOf(rowUnit) is not null;
        return areBothPrices ? rowUnit : column.Unit;
    }

    private static bool NamesForecast(string name) =>
        name.Contains("forecast", StringComparison.OrdinalIgnoreCase)
        || name.Contains("prognos", StringComparison.OrdinalIgnoreCase);
}
