using System.Text.RegularExpressions;

namespace HydroDaemon.Files.Imports.Auctions;

/// <summary>A sheet of auction results with its header. A column that it lacks has the index -1.</summary>
internal sealed partial record AuctionTable(Sheet Sheet, TableRow Header)
{
    // A row with no more cells than this is a note, unless it starts with a date.
    private const int MaxCellsOfNote = 2;

    /// <summary>The column of the MW that each bid was awarded.</summary>
    public int AwardedColumn => FindColumn(AwardedHeading());

    /// <summary>The column of each bid's price for capacity.</summary>
    public int CapacityPriceColumn => FindColumn(CapacityPriceHeading());

    /// <summary>Whether the table has a row for each bid, and not one for each lot.</summary>
    public bool ListsBids => AwardedColumn >= 0;

    public int FindColumn(Regex heading) => Array.FindIndex(Header.Cells, heading.IsMatch);

    public List<TableRow> ReadDataRows() => [.. Sheet.ReadRows().Where(row => row.Line > Header.Line && !IsNote(row))];

    private static bool IsNote(TableRow row) =>
        row.FilledCellCount <= MaxCellsOfNote && row[0] is not [>= '0' and <= '9', ..];

    /// <summary>Matches <c>Zugesprochenes Volumen</c> and <c>ALLOCATED_CAPACITY_[MW]</c>.</summary>
    [GeneratedRegex("^(Zugesprochenes.Volumen|BEZUSCHLAGTE.LEISTUNG|ALLOCATED.CAPACITY)", RegexOptions.IgnoreCase)]
    private static partial Regex AwardedHeading();

    /// <summary>Matches <c>LEISTUNGSPREIS [EUR/MW]</c> and <c>CAPACITY_PRICE_[EUR/MW]</c>.</summary>
    [GeneratedRegex("LEISTUNGSPREIS|CAPACITY.PRICE", RegexOptions.IgnoreCase)]
    private static partial Regex CapacityPriceHeading();
}
