using System.Text;

namespace HydroDaemon.Files.Formats;

/// <summary>A user's text, short enough for a message.</summary>
internal static class Excerpt
{
    private const int Most = 80;

    public static string Of(ReadOnlySpan<char> text) =>
        string.Concat(
            text[..Math.Min(text.Length, Most)]
                .ToString()
                .EnumerateRunes()
                .Select(rune => Rune.IsControl(rune) ? " " : rune.ToString())
        ) + (text.Length > Most ? "…" : "");
}
