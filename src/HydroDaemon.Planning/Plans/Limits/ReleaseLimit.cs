using HydroDaemon.Planning.Solvers.Limits;
using NodaTime;

namespace HydroDaemon.Planning.Plans.Limits;

/// <summary>Tells what a <see cref="ReleaseLimit"/> asks of a scheduler.</summary>
internal enum ReleaseLimitKind
{
    /// <summary>Below the level, nothing is released but what other limits demand.</summary>
    NoRelease,

    /// <summary>Below the level, no more than the natural inflow is released.</summary>
    InflowOnly,

    /// <summary>Above the level, water is released whatever the price.</summary>
    MustRelease,
}

/// <summary>A release limit says that at some levels a limit, and not the price, decides what a lake releases.</summary>
/// <param name="Time">The time at which the level counts.</param>
/// <param name="Level">In the reservoir's own unit.</param>
/// <param name="Limit">The limits behind it in words, such as "min of reservoir 'lake'".</param>
/// <param name="MustReach">
/// Whether a lake beyond the level is to be brought back by all means, pumps included. Otherwise it may stay there.
/// </param>
internal sealed record ReleaseLimit(
    Instant Time,
    string Reservoir,
    ReleaseLimitKind Kind,
    double Level,
    string Limit,
    bool MustReach
)
{
    /// <summary>From when the level holds in every hour up to <see cref="Time"/>, or null if it counts only then.</summary>
    public Instant? From { get; init; }

    /// <summary>Whether a scheduler that keeps this limit keeps another too.</summary>
    public bool Implies(ReleaseLimit other)
    {
        var isAsTight =
            Kind == ReleaseLimitKind.MustRelease
                ? Level <= other.Level + SoftLimit.Tolerance
                : Level >= other.Level - SoftLimit.Tolerance;
        var isSameDemand = Reservoir == other.Reservoir && Kind == other.Kind && MustReach == other.MustReach;
        return isSameDemand && Time == other.Time && isAsTight;
    }

    /// <summary>Whether the limit decides the release of a lake that holds some amount.</summary>
    public bool BindsAt(double lakeLevel)
    {
        var leeway = Kind == ReleaseLimitKind.MustRelease ? Level - lakeLevel : lakeLevel - Level;
        return leeway <= SoftLimit.Tolerance;
    }
}
