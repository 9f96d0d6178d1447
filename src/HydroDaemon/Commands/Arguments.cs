using System.CommandLine;
using System.Globalization;
using HydroDaemon.Formats;
using HydroDaemon.Planning;
using NodaTime;

namespace HydroDaemon.Commands;

/// <summary>Arguments that several commands share, and the reading of their values.</summary>
internal static class Arguments
{
    public static readonly Argument<string> Case = new("CASE") { Description = "A case file, YAML or JSON." };
    public static readonly Option<bool> AsJson = new("--json") { Description = "Print one JSON document instead of tables." };
    public static readonly Option<string> At = new("--at")
    {
        Description = "The instant, such as 2024-03-31T12:00Z. Without an offset, it is in the case's zone. [now]",
        HelpName = "TIME",
    };

    public static Instant? Time(ParseResult parsed, Option<string> option, DateTimeZone zone)
    {
        if (parsed.GetValue(option) is not { } text)
        {
            return null;
        }

        // Read as UTC, a local time has the same digits.
        return Wire.ParseTime(text) is { } exact ? Instant.FromUnixTimeSeconds(exact.ToUnixTimeSeconds())
            : (Wire.ParseTime(text + "Z") ?? Wire.ParseTime(text + "T00:00Z")) is { } digits ? zone.AtLeniently(digits.InUtc().LocalDateTime).ToInstant()
            : throw new InputException($"{option.Name}: '{text}' is not a time such as 2024-03-31, 2024-03-31T12:00 or 2024-03-31T12:00Z.");
    }

    public static double? Number(ParseResult parsed, Option<string> option, double least, double most) =>
        parsed.GetValue(option) is { } text ? Number(text, option.Name, least, most) : null;

    public static double Number(string text, string name, double least, double most) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most
            ? number
            : throw new InputException($"{name} must be a number from {least} to {most}, with a decimal point, but is '{text}'.");
}
