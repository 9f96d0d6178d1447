using HydroDaemon.Files.Formats;
using HydroDaemon.Planning;
using NodaTime;

namespace HydroDaemon.Web.Api;

/// <summary>Parses the values of a query, with errors that say what is wanted.</summary>
internal static class QueryValues
{
    public static Instant? ParseTime(string? text)
    {
        if (text is null)
        {
            return null;
        }

        // The plus sign of an offset arrives as a space unless the caller has escaped it.
        var restored = text.Contains('T') ? text.Replace(' ', '+') : text;
        return WireJson.ParseTime(restored)
            ?? throw new InputException($"'{Excerpt.Shorten(text)}' is not a time such as 2024-03-31T22:00Z.");
    }

    /// <summary>Reads a flag. One that is named without a value is true.</summary>
    public static bool ParseFlag(string? text) =>
        text?.ToUpperInvariant() switch
        {
            null or "FALSE" or "0" => false,
            "" or "TRUE" or "1" => true,
            _ => throw new InputException($"'{Excerpt.Shorten(text)}' is neither true nor false."),
        };
}
