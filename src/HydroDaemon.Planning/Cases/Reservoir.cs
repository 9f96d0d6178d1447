namespace HydroDaemon.Planning.Cases;

internal sealed record Reservoir(
    string Name,
    StorageUnit Unit,
    Parameter Min,
    Parameter Max,
    double InitialLevel,
    Parameter Inflow,
    int? SpillTo,
    Parameter MinSpill,
    Parameter? MaxSpill,
    Parameter SpillCost,
    double? EndMin,
    double? EndMax,
    double? EndValue
)
{
    public double SpillTravelHours { get; init; }

    /// <summary>The least that turbines, gates and spill release together.</summary>
    public Parameter? MinOutflow { get; init; }

    /// <summary>What stays free below <see cref="Max"/>.</summary>
    public Parameter? FloodRoom { get; init; }

    public Parameter? MaxRisePerDay { get; init; }

    public Parameter? MaxFallPerDay { get; init; }

    public LevelCurve? LevelCurve { get; init; }

    /// <summary>The contents around which the head is linearised.</summary>
    public Parameter? Trajectory { get; init; }

    public Autoregression? Autoregression { get; init; }

    /// <summary>A level in the reservoir's own unit, if it can be converted.</summary>
    public double? ConvertToContent(double level, string unit) =>
        Units.Canonicalize(unit) is var name && name == LevelCurve.Unit
            ? LevelCurve?.ContentAt(level)
            : level
                * StorageUnit
                    .All.FirstOrDefault(other => other.Name == name && other.IsVolume == Unit.IsVolume)
                    ?.ConversionFactorTo(Unit);

    /// <summary>A run-of-river intake holds nothing, so it is no state.</summary>
    public bool IsIntake => Max is ConstantParameter { Number: 0 };
}

/// <summary>A stage's inflow is its own value plus a share of the inflow before.</summary>
internal sealed record Autoregression(Parameter Coefficient, double LastInflow);

/// <summary>The content at each height of the surface. Both rise, and the curve goes on straight beyond its ends.</summary>
internal sealed record LevelCurve(double[] Metres, double[] Contents)
{
    public const string Unit = "m";

    public double ContentAt(double metres) => Along(Metres, Contents, metres);

    public double MetresAt(double content) => Along(Contents, Metres, content);

    public double MetresPerUnit(double content) => Slope(Contents, Metres, Piece(Contents, content));

    private static int Piece(double[] x, double at) => Search.FirstIndexWhere(x.Length - 2, i => x[i + 1] > at);

    private static double Slope(double[] x, double[] y, int i) => (y[i + 1] - y[i]) / (x[i + 1] - x[i]);

    private static double Along(double[] x, double[] y, double at)
    {
        var i = Piece(x, at);
        return y[i] + ((at - x[i]) * Slope(x, y, i));
    }
}
