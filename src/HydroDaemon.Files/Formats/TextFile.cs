using System.Text;
using System.Text.RegularExpressions;
using HydroDaemon.Planning;

namespace HydroDaemon.Files.Formats;

/// <summary>Reads text however it was saved: UTF-8, UTF-16 or UTF-32, with or without a mark, or a Western Windows code page.</summary>
internal static partial class TextFile
{
    public static string Read(string path) => Decode(ReadBytes(path));

    /// <summary>For text whose names go into messages: what does not look like Western accents is refused, not guessed.</summary>
    public static string ReadExactly(string path)
    {
        var bytes = ReadBytes(path);
        return
            !System.Text.Unicode.Utf8.IsValid(bytes)
            && !bytes.Contains((byte)0)
            && NotWestern().Match(Encoding.Latin1.GetString(bytes)) is { Success: true } odd
            ? throw new InputException(
                path,
                1 + bytes.AsSpan(0, odd.Index).Count((byte)'\n'),
                "the encoding of this text is unclear. Save the file as UTF-8."
            )
            : Decode(bytes);
    }

    public static byte[] ReadBytes(string path)
    {
        try
        {
            // Shared, so that a file that a spreadsheet holds open can be read.
            using var file = new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete
            );
            using var bytes = new MemoryStream(file.CanSeek ? (int)Math.Min(file.Length, Array.MaxLength) : 0);
            file.CopyTo(bytes);
            return bytes.Length == bytes.Capacity ? bytes.GetBuffer() : bytes.ToArray();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"{path}: "
                    + (
                        Directory.Exists(path) ? "this is a folder, not a file."
                        : error is FileNotFoundException or DirectoryNotFoundException or ArgumentException
                            ? "there is no such file."
                        : $"the file cannot be read. {error.Message}"
                    )
            );
        }
    }

    public static string Decode(ReadOnlySpan<byte> bytes) =>
        DetectEncoding(bytes).GetString(bytes).TrimStart('\uFEFF').TrimEnd('\u001A').Normalize();

    public static Encoding DetectEncoding(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, _, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, _, ..] => Encoding.BigEndianUnicode,
            _ => System.Text.Unicode.Utf8.IsValid(bytes)
                ? Encoding.UTF8
                : CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        };

    // Another alphabet, or UTF-8 with a damaged byte.
    [GeneratedRegex(@"[\x80-\xFF]{4}|[\xC2\xC3][\x80-\xBF]")]
    private static partial Regex NotWestern();
}
