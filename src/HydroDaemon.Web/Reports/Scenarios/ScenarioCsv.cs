using HydroDaemon.Planning.Studies.Fits;
using NodaTime;

namespace HydroDaemon.Web.Reports.Scenarios;

/// <summary>Writes simulated paths straight to files, because they may be too large to hold in memory.</summary>
internal sealed class ScenarioCsv(FitReport fit)
{
    /// <summary>Writes the means of every path in every stage, with the node that stands for the path there.</summary>
    public void WriteStagePaths(string file) =>
        CreateColumns().Add("node", row => row.Node).WriteCsv(file, ListStageRows());

    public void WriteHourlyPaths(string file, int pathCount) =>
        CreateColumns().WriteCsv(file, SimulateHourRows(pathCount));

    private Columns<PathRow> CreateColumns()
    {
        var columns = new Columns<PathRow>()
            .Add("path", row => row.Path)
            .Add("start", row => row.Time.Start)
            .Add("end", row => row.Time.End);
        foreach (var (i, series) in fit.Series.Index())
        {
            columns.Add($"mean {series.Name} ({series.Unit})", row => row.Means[i]);
        }

        return columns;
    }

    private IEnumerable<PathRow> ListStageRows()
    {
        foreach (var (stageIndex, stage) in fit.Scenarios.Graph.Stages.Index())
        {
            var meansBySeries = fit.Models.Select((_, series) => fit.StageMeansByPath(stageIndex, series)).ToArray();
            var nodeOfPath = fit.Scenarios.Groups[stageIndex].NodeOfPath;
            for (var path = 0; path < meansBySeries[0].Length; path++)
            {
                var means = Array.ConvertAll(meansBySeries, meansByPath => meansByPath[path]);
                yield return new PathRow(path, stage.Time!.Value, means, nodeOfPath[path]);
            }
        }
    }

    private IEnumerable<PathRow> SimulateHourRows(int pathCount)
    {
        var hourlyPaths = fit.CreateHourlyPaths();
        for (var path = 0; path < pathCount; path++)
        {
            var valuesBySeries = hourlyPaths.SimulatePath(path);
            foreach (var (i, hour) in hourlyPaths.Hours.Index())
            {
                yield return new PathRow(path, hour, Array.ConvertAll(valuesBySeries, values => values[i]));
            }
        }
    }

    /// <param name="Means">By series.</param>
    private sealed record PathRow(int Path, Interval Time, double[] Means, int? Node = null);
}
