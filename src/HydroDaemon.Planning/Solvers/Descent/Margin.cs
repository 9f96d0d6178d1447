namespace HydroDaemon.Planning.Solvers.Descent;

/// <summary>Says what a change of the schedule earns at the margin, and how far it can go at that rate.</summary>
/// <param name="Rate">What the objective gains for each unit of water, or loses if negative (Nowak's r).</param>
/// <param name="Room">The water after which a limit is reached or the rate changes (Nowak's d).</param>
internal readonly record struct Margin(double Rate, double Room)
{
    /// <summary>A change that is not possible. Every other one is better.</summary>
    public static Margin Blocked => new(Rate: double.NegativeInfinity, Room: 0);

    public bool IsBlocked => !double.IsFinite(Rate);

    /// <summary>
    /// Makes this change and another one by the same amount: the rates add up, and the tighter room holds.
    /// </summary>
    public Margin TogetherWith(Margin other) => new(Rate + other.Rate, double.MinNative(Room, other.Room));

    /// <summary>Applies a further limit. One that is within the tolerance of 0 blocks the change.</summary>
    public Margin LimitedTo(double room, double tolerance) =>
        room > tolerance ? new Margin(Rate, double.MinNative(room, Room)) : Blocked;
}
