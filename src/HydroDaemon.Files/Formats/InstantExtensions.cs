using NodaTime;

namespace HydroDaemon.Files.Formats;

internal static class InstantExtensions
{
    /// <summary>Drops the fraction of a second, since plans are made for whole seconds and have them in their ids.</summary>
    public static Instant TruncateToSeconds(this Instant time) => Instant.FromUnixTimeSeconds(time.ToUnixTimeSeconds());
}
