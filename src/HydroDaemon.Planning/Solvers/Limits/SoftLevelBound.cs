namespace HydroDaemon.Planning.Solvers.Limits;

/// <summary>Bounds a level from above or from below, with a penalty for each unit beyond the bound.</summary>
/// <param name="Entry">The entry of the flow vector that holds the violation.</param>
/// <param name="Sign">The side that is bounded: <see cref="Upper"/> or <see cref="Lower"/>.</param>
/// <param name="Weight">The factor with which a violation enters the flow vector, and so the penalty.</param>
internal readonly record struct SoftLevelBound(LimitKind Kind, int Entry, double Level, int Sign, double Weight)
{
    /// <summary>The sign of an upper bound, whose violation rises with the level.</summary>
    public const int Upper = 1;

    /// <summary>The sign of a lower bound, whose violation falls as the level rises.</summary>
    public const int Lower = -1;

    /// <summary>How far a level lies beyond the bound, or 0 if it meets it.</summary>
    public double ViolationAt(double level) => Math.Max(0, Sign * (level - Level));
}
