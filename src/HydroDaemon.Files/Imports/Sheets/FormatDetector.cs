using HydroDaemon.Files.Formats;

namespace HydroDaemon.Files.Imports.Sheets;

/// <summary>Tells the format of a file from its first bytes, since its name may be missing or wrong.</summary>
internal static class FormatDetector
{
    // This reaches past the declarations and styles that may stand before an HTML table.
    private const int OpeningBytes = 4000;

    private static ReadOnlySpan<byte> XlsSignature => [0xD0, 0xCF, 0x11, 0xE0];

    public static FileFormat DetectFormat(byte[] bytes)
    {
        if (Archives.IsZip(bytes) || bytes.AsSpan().StartsWith(XlsSignature))
        {
            return FileFormat.Workbook;
        }

        var opening = ReadOpening(bytes);
        if (opening.StartsWith('<'))
        {
            return IsHtml(opening) ? FileFormat.Html : FileFormat.Xml;
        }

        return IsJson(opening) ? FileFormat.Json : FileFormat.DelimitedText;
    }

    /// <summary>Decodes the start of a text file, without a byte order mark and leading white space.</summary>
    public static string ReadOpening(byte[] bytes)
    {
        var text = TextFile.DetectEncoding(bytes).GetString(bytes, 0, Math.Min(bytes.Length, OpeningBytes));
        return text.TrimStart('\uFEFF').TrimStart();
    }

    private static bool IsHtml(string opening) =>
        opening.Contains("<html", StringComparison.OrdinalIgnoreCase)
        || opening.Contains("<table", StringComparison.OrdinalIgnoreCase);

    private static bool IsJson(string opening)
    {
        if (!opening.StartsWith('['))
        {
            return opening.StartsWith('{');
        }

        // A heading such as [MW] starts with a bracket too, so what follows the bracket decides.
        return opening.AsSpan(1).TrimStart() is ['{' or '[' or ']', ..];
    }
}
