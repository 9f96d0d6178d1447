namespace HydroDaemon.Planning.Plans;

/// <summary>
/// A stage target is a reservoir's level at the end of a stage: its mean and percentiles over the scenarios, in the
/// reservoir's own unit.
/// </summary>
public sealed record StageTarget
{
    internal StageTarget(
        string reservoir,
        int stage,
        double mean,
        double p10,
        double p50,
        double p90,
        double waterValue
    )
    {
        Reservoir = reservoir;
        Stage = stage;
        Mean = mean;
        P10 = p10;
        P50 = p50;
        P90 = p90;
        WaterValue = waterValue;
    }

    /// <summary>The reservoir's name.</summary>
    public string Reservoir { get; }

    /// <summary>The stage's number, from 0.</summary>
    public int Stage { get; }

    public double Mean { get; }

    public double P10 { get; }

    public double P50 { get; }

    public double P90 { get; }

    /// <summary>The undiscounted value of one more unit at the end of the stage, at the mean level.</summary>
    public double WaterValue { get; }
}
