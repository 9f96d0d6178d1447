using HydroDaemon.Files.Formats;
using NodaTime;

namespace HydroDaemon.Web.Page.Forms;

/// <summary>What was typed into a form, whether it was posted or put into the address. A blank field is null.</summary>
internal sealed class FormValues(Func<string, string?> readField)
{
    // No level, price or sum of money comes near this.
    private const double MaxMagnitude = 1e12;

    public string? GetText(string name)
    {
        var text = readField(name)?.Trim();
        return string.IsNullOrEmpty(text) ? null : text;
    }

    public double? GetNumber(string name, double min = -MaxMagnitude, double max = MaxMagnitude)
    {
        var text = GetText(name);
        return text is null ? null : UserInput.ParseNumber(text, $"'{name}'", min, max);
    }

    public Instant? GetTime(string name, DateTimeZone zone)
    {
        var text = GetText(name);
        return text is null ? null : UserInput.ParseTime(text, $"'{name}'", zone);
    }
}
