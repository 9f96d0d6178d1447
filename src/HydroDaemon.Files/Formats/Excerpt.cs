using System.Text;

namespace HydroDaemon.Files.Formats;

/// <summary>Makes a user's text fit for quoting in a message.</summary>
internal static class Excerpt
{
    private const int MaxLength = 80;

    /// <summary>
    /// Cuts a text short, and replaces control characters, which could break a line or steer a terminal.
    /// </summary>
    public static string Shorten(ReadOnlySpan<char> text)
    {
        var isTooLong = text.Length > MaxLength;
        var kept = isTooLong ? text[..MaxLength] : text;
        var excerpt = new StringBuilder();
        foreach (var rune in kept.EnumerateRunes())
        {
            excerpt.Append(Rune.IsControl(rune) ? " " : rune.ToString());
        }

        if (isTooLong)
        {
            excerpt.Append('…');
        }

        return excerpt.ToString();
    }
}
