using System.CommandLine;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning;
using NodaTime;
using NodaTime.Text;

namespace HydroDaemon.Commands.Options;

/// <summary>
/// Reads an option's text as a number or a time. A bad value is an <see cref="InputException"/> that names the option,
/// and an option that was not given is null.
/// </summary>
internal static class ParseResultExtensions
{
    // A year outside this range is a typing error.
    private const int MinYear = 1800;
    private const int MaxYear = 2200;

    public static double? GetNumber(this ParseResult parsed, Option<string> option, double min, double max)
    {
        var text = parsed.GetValue(option);
        return text is null ? null : UserInput.ParseNumber(text, option.Name, min, max);
    }

    public static int? GetWholeNumber(this ParseResult parsed, Option<string> option, int min, int max)
    {
        var text = parsed.GetValue(option);
        return text is null ? null : UserInput.ParseWholeNumber(text, option.Name, min, max);
    }

    /// <param name="zone">The zone of a time that has no offset.</param>
    public static Instant? GetTime(this ParseResult parsed, Option<string> option, DateTimeZone zone)
    {
        var text = parsed.GetValue(option);
        return text is null ? null : UserInput.ParseTime(text, option.Name, zone);
    }

    public static LocalDate GetRequiredDate(this ParseResult parsed, Option<string> option)
    {
        var text = parsed.GetRequiredValue(option);
        var date = LocalDatePattern.Iso.Parse(text.Trim());
        if (!date.Success || date.Value.Year is < MinYear or > MaxYear)
        {
            throw new InputException($"{option.Name}: '{text}' is not a date such as 2024-03-31.");
        }

        return date.Value;
    }
}
