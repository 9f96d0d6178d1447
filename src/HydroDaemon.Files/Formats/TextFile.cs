using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using HydroDaemon.Planning;

namespace HydroDaemon.Files.Formats;

/// <summary>Reads text however it was saved: as UTF-8, UTF-16, UTF-32 or Windows-1252.</summary>
internal static partial class TextFile
{
    public const char ByteOrderMark = '\uFEFF';

    // Programs from the days of DOS end a file with this character.
    private const char EndOfFileMark = '\u001A';

    private const int WesternCodePage = 1252;

    // A string holds no more characters than about this.
    private const int MaxTextBytes = 1_000_000_000;
    private const int BytesPerMegabyte = 1_000_000;
    private const int BufferBytes = 64 * 1024;

    public static string Read(string path) => Decode(ReadBytes(path, MaxTextBytes));

    /// <summary>
    /// Reads a text whose names must come out right, because they go into messages. It is taken for Windows-1252 only
    /// if it looks like Western text with accents, and is refused otherwise.
    /// </summary>
    public static string ReadExactly(string path, int maxBytes = MaxTextBytes)
    {
        var bytes = ReadBytes(path, maxBytes);

        // Only UTF-16 and UTF-32 have zero bytes.
        if (Utf8.IsValid(bytes) || bytes.Contains((byte)0))
        {
            return Decode(bytes);
        }

        // Latin-1 gives one character for each byte, so that the pattern can search the bytes.
        var suspect = NonWesternBytes().Match(Encoding.Latin1.GetString(bytes));
        if (suspect.Success)
        {
            var line = 1 + bytes.AsSpan(0, suspect.Index).Count((byte)'\n');
            throw new InputException(path, line, "the encoding of this text is unclear. Save the file as UTF-8.");
        }

        return Decode(bytes);
    }

    /// <summary>Reads a whole file, or returns null if it is larger than a limit.</summary>
    /// <exception cref="InputException">The file cannot be read.</exception>
    public static byte[]? ReadBytesUpTo(string path, int maxBytes)
    {
        try
        {
            // Sharing lets us read a file that a spreadsheet program holds open.
            using var file = new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete
            );

            return CopyUpTo(file, maxBytes);
        }
        catch (OutOfMemoryException)
        {
            throw CreateOutOfMemoryError(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{path}: {DescribeReadError(path, error)}");
        }
    }

    public static InputException CreateOutOfMemoryError(string file) =>
        new($"{file}: reading it takes more memory than this process may use. Split the file, or raise that limit.");

    /// <summary>Decodes a text, and composes its accents, so that names that look the same are equal.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) =>
        DetectEncoding(bytes).GetString(bytes).TrimStart(ByteOrderMark).TrimEnd(EndOfFileMark).Normalize();

    /// <summary>
    /// Tells the encoding by the byte order mark, or else by the zero bytes that ASCII has in UTF-16.
    /// </summary>
    public static Encoding DetectEncoding(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, _, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, _, ..] => Encoding.BigEndianUnicode,
            _ when Utf8.IsValid(bytes) => Encoding.UTF8,
            _ => CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!,
        };

    private static byte[] ReadBytes(string path, int maxBytes) =>
        ReadBytesUpTo(path, maxBytes)
        ?? throw new InputException(
            $"{path}: the file has more than {maxBytes / BytesPerMegabyte:N0} MB, which is the limit."
        );

    private static byte[]? CopyUpTo(FileStream file, int maxBytes)
    {
        // A pipe has no length, and may never end. For a file, the buffer is made to fit, which spares a copy.
        var expectedLength = file.CanSeek ? file.Length : 0;
        if (expectedLength > maxBytes)
        {
            return null;
        }

        using var bytes = new MemoryStream((int)expectedLength);
        var buffer = new byte[BufferBytes];
        for (var count = file.Read(buffer); count > 0; count = file.Read(buffer))
        {
            if (bytes.Length + count > maxBytes)
            {
                return null;
            }

            bytes.Write(buffer, 0, count);
        }

        return bytes.Length == bytes.Capacity ? bytes.GetBuffer() : bytes.ToArray();
    }

    private static string DescribeReadError(string path, Exception error)
    {
        if (Directory.Exists(path))
        {
            return "this is a folder, not a file.";
        }

        return error is FileNotFoundException or DirectoryNotFoundException or ArgumentException
            ? "there is no such file."
            : $"the file cannot be read. {error.Message}";
    }

    // Four high bytes in a row are a word in another alphabet.
    // The pair is an accent in UTF-8, in a text that has a damaged byte elsewhere.
    [GeneratedRegex(@"[\x80-\xFF]{4}|[\xC2\xC3][\x80-\xBF]")]
    private static partial Regex NonWesternBytes();
}
