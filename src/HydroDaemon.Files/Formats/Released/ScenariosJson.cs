using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Studies.Fits;
using NodaTime;

namespace HydroDaemon.Files.Formats.Released;

/// <summary>One series' model and how good it is. Money is in the case's currency.</summary>
/// <remarks>The property names in this file, and their order, are a released format.</remarks>
internal sealed record SeriesReportJson(
    string Name,
    string Unit,
    ModelKindJson Model,
    IReadOnlyDictionary<string, double> Parameters,
    IReadOnlyList<FanPointJson> Fan,
    IReadOnlyList<ForecastScoreJson> Scores,
    HourlyCheckJson? InSample,
    HourlyCheckJson? OutOfSample
)
{
    public static SeriesReportJson Of(SeriesReport report) =>
        new(
            report.Name,
            report.Unit,
            report.Model.ToJson(),
            report.Parameters,
            [.. report.Fan.Select(FanPointJson.Of)],
            [.. report.Scores.Select(ForecastScoreJson.Of)],
            report.InSample is null ? null : HourlyCheckJson.Of(report.InSample),
            report.OutOfSample is null ? null : HourlyCheckJson.Of(report.OutOfSample)
        );
}

/// <summary>A stage's mean over the paths.</summary>
internal sealed record FanPointJson(Instant Start, Instant End, double Mean, double P10, double P50, double P90)
{
    public static FanPointJson Of(FanPoint point) =>
        new(point.Start, point.End, point.Mean, point.P10, point.P50, point.P90);
}

/// <summary>How well a week's mean was foretold. The scores are mean CRPS, in the series' unit; lower is better.</summary>
/// <param name="Coverage">The share of outcomes inside the 10–90 % band.</param>
/// <param name="Climatology">The score of the same five weeks of all earlier years.</param>
/// <param name="Persistence">The score of the last week's mean.</param>
internal sealed record ForecastScoreJson(
    int LeadWeeks,
    int Forecasts,
    double Coverage,
    double Crps,
    double Climatology,
    double Persistence
)
{
    public static ForecastScoreJson Of(ForecastScore score) =>
        new(score.LeadWeeks, score.Forecasts, score.Coverage, score.Crps, score.Climatology, score.Persistence);
}

/// <summary>Real hours against simulated ones. Wind is in percent of its capacity.</summary>
/// <param name="Real">The duration curve, at each percent of the hours from the highest down.</param>
/// <param name="Simulated">The mean of the paths' duration curves.</param>
/// <param name="MeanAbsoluteError">Between the two curves over all hours, as a share of the real mean.</param>
/// <param name="RootMeanSquareError">The same in the curves' unit.</param>
/// <param name="RealAutocorrelation">At each lag from one hour to a week.</param>
internal sealed record HourlyCheckJson(
    Instant From,
    Instant To,
    double[] Real,
    double[] Simulated,
    double MeanAbsoluteError,
    double RootMeanSquareError,
    double[] RealAutocorrelation,
    double[] SimulatedAutocorrelation
)
{
    public static HourlyCheckJson Of(HourlyCheck check) =>
        new(
            check.From,
            check.To,
            check.Real,
            check.Simulated,
            check.MeanAbsoluteError,
            check.RootMeanSquareError,
            check.RealAutocorrelation,
            check.SimulatedAutocorrelation
        );
}

/// <summary>The size and quality of a scenario graph.</summary>
/// <param name="Distance">How far the paths lie from their nodes, as a share of how far they lie from the stages' means.</param>
internal sealed record GraphReportJson(GraphKindJson Kind, int Stages, int Nodes, double Distance)
{
    public static GraphReportJson Of(GraphReport report) =>
        new(report.Kind.ToJson(), report.Stages, report.Nodes, report.ReductionError);
}

/// <summary>A node that can follow, and the chance that it does.</summary>
internal readonly record struct BranchJson(int Node, double Probability)
{
    public static BranchJson Of(Branch branch) => new(branch.Node, branch.Probability);
}
