using NodaTime;

namespace HydroDaemon.Service.Replanning;

/// <summary>When the next plan of a case is due, and why.</summary>
/// <param name="Reason">Words that complete "set off by". They are stored with the plan.</param>
/// <param name="MessageId">The message that sets the plan off, if one does.</param>
internal sealed record DuePlan(Instant Time, string Reason, string? MessageId = null);
