namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>How far the value of the future may be overrated.</summary>
/// <param name="Amount">In one stage.</param>
/// <param name="Share">Of the value itself, over all stages. It serves while the objective's size is unknown.</param>
internal readonly record struct Tolerance(double Amount = 0, double Share = 0)
{
    public double For(double value, int stagesLeft) => Amount + (Share * Math.Abs(value) / stagesLeft);
}
