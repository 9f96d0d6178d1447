namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>How far the value of the future may be overrated.</summary>
/// <param name="Absolute">In one stage.</param>
/// <param name="Relative">Of the value itself, over all stages. It serves while the objective's size is unknown.</param>
internal readonly record struct CutTolerance(double Absolute = 0, double Relative = 0)
{
    public double AllowedAt(double value, int stagesLeft) => Absolute + (Relative * Math.Abs(value) / stagesLeft);
}
