using NodaTime;

namespace HydroDaemon.Service.Storage;

/// <summary>A message that could not be taken, byte for byte, with the reason.</summary>
internal sealed record RefusedMessage(long Number, Instant Time, string Type, string Reason, byte[] Body);
