namespace HydroDaemon.Web.Reports.Sweeps;

/// <summary>What <c>sweep --json</c> prints.</summary>
/// <remarks>The property names, and their order, are a released format.</remarks>
internal sealed record SweepDocument(string Case, string Currency, IReadOnlyList<SweepRow> Rows)
{
    /// <summary>Lists the fields of the case that the sweep varies.</summary>
    public List<string> ListFields() => [.. Rows[0].Set.Keys];

    /// <summary>Lists the names of the figures that any row has.</summary>
    public List<string> ListFigureNames() => [.. Rows.SelectMany(row => row.Figures.Keys).Distinct()];
}
