using NodaTime;

namespace HydroDaemon.Service.Replanning;

/// <summary>A case that has changes, and how long it may wait for more before it must be processed.</summary>
internal sealed record WakeUp(string CaseName, Duration Delay);
