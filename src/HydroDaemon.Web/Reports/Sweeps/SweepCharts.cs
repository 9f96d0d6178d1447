using HydroDaemon.Web.Components.Charts;

namespace HydroDaemon.Web.Reports.Sweeps;

/// <summary>A chart for each figure of a sweep: over the first field, with a line for each combination of the others.</summary>
internal sealed class SweepCharts
{
    private readonly SweepDocument document;
    private readonly string xField;
    private readonly bool isXNumeric;

    public SweepCharts(SweepDocument document)
    {
        this.document = document;
        xField = document.ListFields()[0];
        isXNumeric = document.Rows.All(row => row.ParseNumber(xField) is not null);
    }

    public IEnumerable<Chart> CreateAll() => document.ListFigureNames().Select(CreateChart);

    private Chart CreateChart(string figureName)
    {
        var series = new List<ChartSeries>();
        var lines = document.Rows.GroupBy(row => SweepRow.DescribeValues(row.Set.Skip(1)));
        foreach (var (i, line) in lines.Index())
        {
            var points = line.Select((row, position) => (X: GetX(row, position), Y: row.GetFigureOrNaN(figureName)))
                .Order()
                .ToList();
            double[] x = [.. points.Select(point => point.X)];
            double[] y = [.. points.Select(point => point.Y)];
            var name = line.Key.Length > 0 ? line.Key : figureName;
            series.Add(new ChartSeries(name, SeriesStyle.Blue.Advance(i), x, y));
        }

        var xAxis = new Axis(isXNumeric ? xField : $"value number of {xField}", FromZero: false);
        var yAxis = new Axis(SweepFigures.GetUnit(figureName, document.Currency), FromZero: false);
        return new Chart(figureName, xAxis, yAxis, series);
    }

    /// <summary>Gives the value of the first field. Values that are not all numbers are counted from 1 instead.</summary>
    private double GetX(SweepRow row, int position) => isXNumeric ? row.ParseNumber(xField)!.Value : position + 1;
}
