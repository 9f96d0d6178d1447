namespace HydroDaemon.Planning.Solvers;

/// <summary>Holds the policy that a solver has found, and how good it is.</summary>
/// <param name="Objective">What the policy achieves, give or take <paramref name="Error"/>.</param>
/// <param name="Bound">A value that no policy can exceed, or null if none is known.</param>
internal sealed record Solution(IPolicy Policy, double Objective, double Error, double? Bound, bool HitTimeLimit)
{
    /// <summary>Is added to the gap that is asked for, so that rounding alone does not miss it.</summary>
    private const double GapTolerance = 1e-9;

    /// <summary>The states that the policy reaches, for the next plan to start from.</summary>
    public IReadOnlyList<WarmStartStates> WarmStartStates { get; init; } = [];

    /// <summary>Whether the bound proves the policy optimal within a relative gap, even with its full error.</summary>
    public bool IsWithinGap(double gap)
    {
        if (Bound is not { } bound)
        {
            return false;
        }

        var worstObjective = Objective - Error;
        var scale = Math.Max(1, Math.Abs(Objective));
        return bound - worstObjective <= (gap + GapTolerance) * scale;
    }
}
