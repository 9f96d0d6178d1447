using HydroDaemon.Planning.Plans;
using NodaTime;

namespace HydroDaemon.Service.Projection;

/// <summary>How fresh a series is, and from when it counts as stale if nothing more arrives.</summary>
internal readonly record struct SeriesAge(InputAge Age, Instant? StaleFrom);
