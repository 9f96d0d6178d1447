using NodaTime;

namespace HydroDaemon.Service.Messaging;

/// <summary>A message in the outbox.</summary>
/// <param name="Number">Its place in the outbox, which is the order of publishing.</param>
/// <param name="Type">The name of its type on the wire, such as "reservoir-targets".</param>
/// <param name="Body">Its JSON, which is published unchanged.</param>
internal sealed record OutgoingMessage(long Number, Instant Time, string Case, string Type, string Id, string Body);
