namespace HydroDaemon.Tests.Imports;

/// <summary>Damages files in a repeatable way, by dropping, doubling or overwriting stretches of them.</summary>
internal sealed class RandomDamage(int seed)
{
    private const int MaxEdits = 5;

    // Half of the edits aim at the start of a file, since its header decides how all the rest is read.
    private const int HeaderBytes = 2000;

    // One edit in this many reaches to the end of the file. The others are short.
    private const int EditsPerLongEdit = 10;
    private const int ShortEditLimit = 30;

    private readonly Random random = new(seed);

    /// <summary>Characters that mean something in a number, a time, CSV, XML or JSON, or that text never has.</summary>
    private static ReadOnlySpan<byte> MeaningfulBytes => "0123456789\"',;:.-+/\n\t <>[]{}eZ\0ÿ"u8;

    /// <summary>Returns a damaged copy of a file.</summary>
    public byte[] ApplyTo(byte[] original)
    {
        var bytes = original;
        var editCount = random.Next(1, MaxEdits + 1);
        for (var edit = 0; edit < editCount && bytes.Length > 2; edit++)
        {
            bytes = EditOnce(bytes);
        }

        return bytes;
    }

    private byte[] EditOnce(byte[] bytes)
    {
        var aimsAtHeader = random.Next(2) == 0;
        var start = random.Next(aimsAtHeader ? Math.Min(bytes.Length, HeaderBytes) : bytes.Length);

        var isLong = random.Next(EditsPerLongEdit) == 0;
        var end = isLong ? bytes.Length : Math.Min(bytes.Length, start + random.Next(ShortEditLimit));

        var stretch = bytes[start..end];
        byte[] replacement = random.Next(3) switch
        {
            0 => [],
            1 => [.. stretch, .. stretch],
            _ => random.GetItems(MeaningfulBytes, 2),
        };
        return [.. bytes[..start], .. replacement, .. bytes[end..]];
    }
}
