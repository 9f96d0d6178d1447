using NodaTime;

namespace HydroDaemon.Service.Storage.Recovery;

/// <summary>
/// The body of a journal entry which says that earlier entries got new times, since the clock had been ahead. Its names
/// are a released format.
/// </summary>
/// <param name="Time">When the clock was found to be back.</param>
/// <param name="Reached">The latest time that had been stored.</param>
/// <param name="Refused">How many messages were refused while the clock was ahead.</param>
internal sealed record ClockEntry(Instant Time, Instant Reached, int Refused)
{
    public const string Type = "clock";

    /// <summary>A step back of up to this size is waited out, as is a difference between instances.</summary>
    public static readonly Duration Tolerance = Duration.FromMinutes(5);
}
