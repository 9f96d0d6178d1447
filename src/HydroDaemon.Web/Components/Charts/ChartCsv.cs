using HydroDaemon.Files.Tables;

namespace HydroDaemon.Web.Components.Charts;

/// <summary>The points of a chart as a table for spreadsheets.</summary>
internal static class ChartCsv
{
    /// <summary>Puts the table into a link's address, so that downloading it needs no server.</summary>
    public static string CreateDataUrl(Chart chart)
    {
        var xHeader = chart.X.Zone is null ? $"x [{chart.X.Unit}]" : "time";
        string[] headers = ["series", xHeader, $"value [{chart.Y.Unit}]", $"upper [{chart.Y.Unit}]"];
        var content = Csv.ToBytes(headers, ListRows(chart));
        return $"data:text/csv;base64,{Convert.ToBase64String(content)}";
    }

    private static IEnumerable<object?[]> ListRows(Chart chart)
    {
        foreach (var series in chart.Series)
        {
            foreach (var i in series.ListKnownPoints())
            {
                object x = chart.X.Zone is null ? series.X[i] : Axis.ToInstant(series.X[i]);
                var upper = series.Mark == Mark.Band ? series.Upper[i] : double.NaN;
                yield return [series.Name, x, series.Y[i], upper];
            }
        }
    }
}
