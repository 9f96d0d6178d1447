using HydroDaemon.Files.Formats;
using NodaTime;

namespace HydroDaemon.Service;

internal static class PublicationIds
{
    /// <summary>The id of a plan, or the stem of an alert's id, such as <c>plant-20260302T123000Z-41</c>.</summary>
    public static string Create(string caseName, Instant time, long number) =>
        $"{caseName}-{WireJson.FormatTimeForId(time)}-{number}";
}
