using HydroDaemon.Planning.Plans.Limits;
using NodaTime;

namespace HydroDaemon.Files.Formats.Released.LivePlans;

/// <summary>A level beyond which a limit, and not the price, decides what a lake releases.</summary>
internal sealed record ReleaseLimitJson(
    Instant Time,
    string Reservoir,
    ReleaseLimitKindJson Kind,
    double Level,
    string Limit,
    bool MustReach
)
{
    /// <summary>Null if the level counts only at <see cref="Time"/>.</summary>
    public Instant? From { get; init; }

    public static ReleaseLimitJson Of(ReleaseLimit limit) =>
        new(limit.Time, limit.Reservoir, limit.Kind.ToJson(), limit.Level, limit.Limit, limit.MustReach)
        {
            From = limit.From,
        };

    public ReleaseLimit ToPlanning() =>
        new(Time, Reservoir, Kind.ToPlanning(), Level, Limit, MustReach) { From = From };
}
