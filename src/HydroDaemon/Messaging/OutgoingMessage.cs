using NodaTime;

namespace HydroDaemon.Messaging;

internal sealed record OutgoingMessage(long Number, Instant Time, string Case, string Type, string Id, string Body);
