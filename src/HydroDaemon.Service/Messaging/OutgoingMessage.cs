using NodaTime;

namespace HydroDaemon.Service.Messaging;

internal sealed record OutgoingMessage(long Number, Instant Time, string Case, string Type, string Id, string Body);
