using NodaTime;

namespace HydroDaemon.Service.Storage;

/// <summary>A stored plan as a list shows it, without its document.</summary>
/// <param name="Bid">Whether it was the last plan before a gate closure.</param>
internal sealed record ListedPlan(string Id, Instant Time, string Reason, bool Bid);
