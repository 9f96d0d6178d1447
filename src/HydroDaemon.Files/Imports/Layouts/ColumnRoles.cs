namespace HydroDaemon.Files.Imports.Layouts;

/// <summary>What the columns beside the times hold. A column that is not listed is ignored.</summary>
/// <param name="KeyColumns">Columns that tell series apart, as in a table with a row for each area and time.</param>
/// <param name="TextColumns">Other columns of text. They become keys where the times would otherwise repeat.</param>
/// <param name="UnitColumn">The column that gives the unit or currency of each row, if there is one.</param>
internal sealed record ColumnRoles(
    ValueColumn[] ValueColumns,
    List<int> KeyColumns,
    List<int> TextColumns,
    int? UnitColumn
);
