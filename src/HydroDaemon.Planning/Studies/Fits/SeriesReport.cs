using HydroDaemon.Planning.Cases;
using NodaTime;

namespace HydroDaemon.Planning.Studies.Fits;

/// <summary>This describes the model of one series, and how good it is. Money is in the case's currency.</summary>
/// <param name="Parameters">The fitted parameters, by the names of <see cref="ModelParameters"/>.</param>
/// <param name="Fan">By stage.</param>
/// <param name="Scores">By lead time. Empty if the history is too short.</param>
/// <param name="InSample">The hourly model against the hours that it was fitted on, if the series has one.</param>
/// <param name="OutOfSample">The same against the last year, when fitted only on what came before it.</param>
internal sealed record SeriesReport(
    string Name,
    string Unit,
    ModelKind Model,
    IReadOnlyDictionary<string, double> Parameters,
    IReadOnlyList<FanPoint> Fan,
    IReadOnlyList<ForecastScore> Scores,
    HourlyCheck? InSample,
    HourlyCheck? OutOfSample
);

/// <summary>A fan point shows how a series' mean over one stage is spread across the simulated paths.</summary>
internal sealed record FanPoint(Instant Start, Instant End, double Mean, double P10, double P50, double P90);
