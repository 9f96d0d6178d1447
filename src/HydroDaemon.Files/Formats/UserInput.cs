using System.Globalization;
using HydroDaemon.Planning;
using NodaTime;

namespace HydroDaemon.Files.Formats;

/// <summary>
/// Parses what a user typed into an option or a form. A wrong text raises an <see cref="InputException"/> that starts
/// with the name of the option or field.
/// </summary>
internal static class UserInput
{
    /// <summary>Parses a time or a date. Without an offset, it is in the given zone.</summary>
    public static Instant ParseTime(string text, string name, DateTimeZone zone)
    {
        if (WireJson.ParseTime(text) is { } instant)
        {
            return instant.TruncateToSeconds();
        }

        // Read as UTC, a local time keeps its digits.
        var asUtc = WireJson.ParseTime(text + "Z") ?? WireJson.ParseTime(text + "T00:00Z");
        if (asUtc is null)
        {
            throw new InputException(
                $"{name}: '{text}' is not a time such as 2024-03-31, 2024-03-31T12:00 or 2024-03-31T12:00Z."
            );
        }

        return zone.AtLeniently(asUtc.Value.InUtc().LocalDateTime).ToInstant();
    }

    public static double ParseNumber(string text, string name, double min, double max)
    {
        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        if (isNumber && number >= min && number <= max)
        {
            return number;
        }

        var hint = text.Contains(',') ? ", with a decimal point" : "";
        throw new InputException($"{name} must be a number from {min} to {max}{hint}, but is '{text}'.");
    }

    public static int ParseWholeNumber(string text, string name, int min, int max)
    {
        if (int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= min && number <= max)
        {
            return number;
        }

        throw new InputException($"{name} must be a whole number from {min} to {max}, but is '{text}'.");
    }
}
