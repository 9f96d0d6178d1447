using NodaTime;

namespace HydroDaemon.Service.Storage;

/// <summary>An attempt that gave no plan. It is stored in the case state, so its names are a released format.</summary>
/// <param name="Position">The position of the last journal entry that the attempt knew.</param>
internal sealed record FailedPlan(Instant Time, long Position, string Code, string Cause);
