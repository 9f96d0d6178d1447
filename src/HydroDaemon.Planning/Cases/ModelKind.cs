namespace HydroDaemon.Planning.Cases;

/// <summary>Names the model from which a series gets its paths, or the shapes of its hours.</summary>
internal enum ModelKind
{
    /// <summary>The default for any series: a daily model of seasonality and three AR(1) factors.</summary>
    Factors,

    /// <summary>An hourly price model with a mean-reverting process (Keles, chapter 4).</summary>
    MeanReversion,

    /// <summary>An hourly price model with an ARMA process (Keles, chapter 4).</summary>
    Arma,

    /// <summary>An hourly price model with an ARIMA process (Keles, chapter 4).</summary>
    Arima,

    /// <summary>An hourly price model with a GARCH process (Keles, chapter 4).</summary>
    Garch,

    /// <summary>An hourly wind model: a random walk with Laplace-distributed changes (Keles, chapter 5).</summary>
    Laplace,

    /// <summary>An inflow model that regresses each stage on the one before, over the weeks of earlier years.</summary>
    Periodic,

    /// <summary>An inflow model whose paths are the past years themselves.</summary>
    History,

    /// <summary>An inflow model of equally likely levels from the driest year to the wettest (Abgottspon).</summary>
    Levels,
}

/// <summary>Classifies the kinds of model.</summary>
internal static class ModelKinds
{
    /// <summary>Tells whether a model shapes the hours within a stage, and leaves its mean to the daily one.</summary>
    public static bool IsHourly(this ModelKind kind) =>
        kind is ModelKind.MeanReversion or ModelKind.Arma or ModelKind.Arima or ModelKind.Garch or ModelKind.Laplace;
}
