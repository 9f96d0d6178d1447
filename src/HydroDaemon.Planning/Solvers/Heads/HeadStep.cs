namespace HydroDaemon.Planning.Solvers.Heads;

/// <summary>Says by which share of the way a reference moves towards a plan's own points.</summary>
/// <param name="Levels">The share for the levels.</param>
/// <param name="Values">The share for what the head is worth.</param>
internal readonly record struct HeadStep(double Levels, double Values)
{
    // A mismatch that keeps more than this share of its size swings about the fixed point.
    private const double RequiredFall = 0.7;

    // A step recovers more slowly than it is halved, so that lasting swings make it shrink.
    private const double Growth = 1.5;

    // The levels must go on following the plan. The values may come to rest, since duals need not be unique.
    private const double MinLevelStep = 0.25;

    public static readonly HeadStep Full = new(Levels: 1, Values: 1);

    /// <summary>The next step, given the mismatches before and after this one.</summary>
    public HeadStep Adapt(HeadMismatch before, HeadMismatch after) =>
        new(Math.Max(MinLevelStep, Adapt(Levels, before.Head, after.Head)), Adapt(Values, before.Value, after.Value));

    private static double Adapt(double step, double before, double after) =>
        after < RequiredFall * before ? Math.Min(1, step * Growth) : step / 2;
}
