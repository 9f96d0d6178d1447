namespace HydroDaemon.Files.Imports.Times.Stamps;

/// <summary>A run of decimal digits. Its length tells a year from a day, and is 0 if there was no digit.</summary>
internal readonly record struct Digits(int Value, int Length);

/// <summary>A position in a text that moves forward. To go back, keep a copy of the cursor and restore it.</summary>
internal ref struct TextCursor(ReadOnlySpan<char> text)
{
    // Setting this bit turns an upper-case ASCII letter into its lower-case form.
    private const int LowerCaseBit = 0x20;

    /// <summary>The text that has not been read yet.</summary>
    public ReadOnlySpan<char> Rest { get; private set; } = text;

    public void Advance(int length) => Rest = Rest[length..];

    public void SkipSpaces() => Rest = Rest.TrimStart();

    /// <summary>Moves past any number of these characters.</summary>
    public void SkipAny(string characters) => Rest = Rest.TrimStart(characters);

    /// <inheritdoc cref="TrySkip(ReadOnlySpan{char})"/>
    public bool TrySkip(char expected) => TrySkip(new ReadOnlySpan<char>(in expected));

    /// <summary>
    /// Moves past the expected text, in upper or lower case, and the spaces before it. Stays if something else follows.
    /// </summary>
    public bool TrySkip(scoped ReadOnlySpan<char> expected)
    {
        var next = Rest.TrimStart();

        // Most attempts fail at the first character, which is much cheaper to compare than the whole text.
        if (next.IsEmpty || (next[0] | LowerCaseBit) != (expected[0] | LowerCaseBit))
        {
            return false;
        }

        if (!next.StartsWith(expected, StringComparison.OrdinalIgnoreCase))
        {
            return false;
        }

        Rest = next[expected.Length..];
        return true;
    }

    public Digits ReadDigits(int maxLength)
    {
        var rest = Rest;
        var value = 0;
        var length = 0;
        while (length < maxLength && length < rest.Length && char.IsAsciiDigit(rest[length]))
        {
            value = (10 * value) + (rest[length] - '0');
            length++;
        }

        Advance(length);
        return new Digits(value, length);
    }

    /// <summary>Returns the letters that follow, without moving past them.</summary>
    public readonly ReadOnlySpan<char> PeekWord()
    {
        var length = 0;
        while (length < Rest.Length && char.IsLetter(Rest[length]))
        {
            length++;
        }

        return Rest[..length];
    }
}
