using System.Globalization;
using HydroDaemon.Planning;
using NodaTime;

namespace HydroDaemon.Files.Formats;

/// <summary>What a user typed into an option or a form.</summary>
internal static class UserInput
{
    public static Instant ParseTime(string text, string name, DateTimeZone zone)
    {
        // Read as UTC, a local time has the same digits.
        return WireJson.ParseTime(text) is { } exact ? Instant.FromUnixTimeSeconds(exact.ToUnixTimeSeconds())
            : (WireJson.ParseTime(text + "Z") ?? WireJson.ParseTime(text + "T00:00Z")) is { } digits
                ? zone.AtLeniently(digits.InUtc().LocalDateTime).ToInstant()
            : throw new InputException(
                $"{name}: '{text}' is not a time such as 2024-03-31, 2024-03-31T12:00 or 2024-03-31T12:00Z."
            );
    }

    public static double ParseNumber(string text, string name, double least, double most) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && number >= least
        && number <= most
            ? number
            : throw new InputException(
                $"{name} must be a number from {least} to {most}{(text.Contains(',') ? ", with a decimal point" : "")}, but is '{text}'."
            );

    public static int ParseWholeNumber(string text, string name, int least, int most) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var count) && count >= least && count <= most
            ? count
            : throw new InputException($"{name} must be a whole number from {least} to {most}, but is '{text}'.");
}
