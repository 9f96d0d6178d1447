using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Files.Formats.Released;

/// <summary>Translates the planning library's enums into the words used in reports and error messages.</summary>
/// <remarks>The members of the enums in this file are a released format. They are written in kebab case.</remarks>
internal static class ReportWords
{
    public static RiskKindJson ToJson(this RiskKind kind) =>
        kind switch
        {
            RiskKind.Total => RiskKindJson.Total,
            RiskKind.Nested => RiskKindJson.Nested,
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };

    public static ModelKindJson ToJson(this ModelKind kind) =>
        kind switch
        {
            ModelKind.Factors => ModelKindJson.Factors,
            ModelKind.MeanReversion => ModelKindJson.MeanReversion,
            ModelKind.Arma => ModelKindJson.Arma,
            ModelKind.Arima => ModelKindJson.Arima,
            ModelKind.Garch => ModelKindJson.Garch,
            ModelKind.Laplace => ModelKindJson.Laplace,
            ModelKind.Periodic => ModelKindJson.Periodic,
            ModelKind.History => ModelKindJson.History,
            ModelKind.Levels => ModelKindJson.Levels,
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };

    public static GraphKindJson ToJson(this GraphKind kind) =>
        kind switch
        {
            GraphKind.Lattice => GraphKindJson.Lattice,
            GraphKind.KMeans => GraphKindJson.KMeans,
            GraphKind.NLevel => GraphKindJson.NLevel,
            GraphKind.Forward => GraphKindJson.Forward,
            GraphKind.Recombining => GraphKindJson.Recombining,
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };

    public static SeriesKindJson ToJson(this SeriesKind kind) =>
        kind switch
        {
            SeriesKind.Price => SeriesKindJson.Price,
            SeriesKind.ReservePrice => SeriesKindJson.ReservePrice,
            SeriesKind.Inflow => SeriesKindJson.Inflow,
            SeriesKind.Wind => SeriesKindJson.Wind,
            SeriesKind.Solar => SeriesKindJson.Solar,
            SeriesKind.Demand => SeriesKindJson.Demand,
            SeriesKind.Snow => SeriesKindJson.Snow,
            SeriesKind.Output => SeriesKindJson.Output,
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };
}

internal enum RiskKindJson
{
    Total,
    Nested,
}

internal enum ModelKindJson
{
    Factors,
    MeanReversion,
    Arma,
    Arima,
    Garch,
    Laplace,
    Periodic,
    History,
    Levels,
}

internal enum GraphKindJson
{
    Lattice,
    KMeans,
    NLevel,
    Forward,
    Recombining,
}

internal enum SeriesKindJson
{
    Price,
    ReservePrice,
    Inflow,
    Wind,
    Solar,
    Demand,
    Snow,
    Output,
}
