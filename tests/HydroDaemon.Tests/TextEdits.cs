namespace HydroDaemon.Tests;

/// <summary>Makes variants of a case's text.</summary>
internal static class TextEdits
{
    /// <summary>
    /// Replaces a passage that occurs exactly once, and throws otherwise. An edit that missed in silence would leave a
    /// test running on another case than it claims.
    /// </summary>
    public static string ReplaceOnce(this string text, string passage, string replacement)
    {
        var count = text.AsSpan().Count(passage);
        if (count != 1)
        {
            throw new ArgumentException($"'{passage}' occurs {count} times in:\n{text}", nameof(passage));
        }

        return text.Replace(passage, replacement);
    }
}
