using System.Text.RegularExpressions;

namespace HydroDaemon.Files.Imports.Layouts;

/// <summary>Gives each of a table's columns the shortest name that tells it from the others.</summary>
internal sealed partial class ColumnNames(TableHeader header, List<int> columns)
{
    private readonly Dictionary<int, string> shortNames = columns.ToDictionary(
        column => column,
        column => ShortenHeading(header.GetHeading(column))
    );

    public string ChooseName(int column)
    {
        var shortName = shortNames[column];
        if (shortName.Length == 0)
        {
            return columns.Count == 1 ? ValueColumn.DefaultName : $"column {column + 1}";
        }

        if (shortNames.Values.Count(name => name == shortName) == 1)
        {
            return shortName;
        }

        var fullName = JoinHeaderCells(column);
        if (columns.Count(other => JoinHeaderCells(other) == fullName) == 1)
        {
            return fullName;
        }

        return $"{shortName} (column {column + 1})";
    }

    /// <summary>Turns <c>Schweiz [€/MWh] Originalauflösungen</c> into <c>Schweiz</c>.</summary>
    private static string ShortenHeading(string heading)
    {
        var withoutUnit = UnitText.RemoveFromHeading(heading);
        return HeadingBoilerplate().Replace(withoutUnit, "").Trim(' ', '_', '-').Normalize();
    }

    private string JoinHeaderCells(int column) => string.Join(' ', header.ListCells(column)).Trim();

    /// <summary>Matches what SMARD and ENTSO-E append to every heading, such as <c>- Actual Aggregated</c>.</summary>
    [GeneratedRegex(
        @"\s*(Originalauflösungen|Berechnete Auflösungen|Original resolutions|Calculated resolutions"
            + "|- Actual Aggregated)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex HeadingBoilerplate();
}
