namespace HydroDaemon.Files.Imports.Sheets;

/// <summary>How large a data file may be, beside <see cref="DataFileReader.MaxBytes"/>. The manual states each limit.</summary>
internal static class FileLimits
{
    /// <summary>The unpacked size of a workbook, all of whose cells are held in memory as text.</summary>
    public const int MaxUnpackedWorkbookBytes = 150_000_000;

    /// <summary>How many times a file may grow when it is unpacked. Times and numbers grow 5 to 30 times.</summary>
    public const int MaxGrowth = 100;

    /// <summary>Up to this unpacked size a file does no harm, however much it has grown.</summary>
    public const int HarmlessUnpackedBytes = 20_000_000;

    /// <summary>The values of all files in an archive.</summary>
    public const int MaxValuesInArchive = 20_000_000;

    /// <summary>The columns of a table. A spreadsheet has so many.</summary>
    public const int MaxColumns = 16_384;

    /// <summary>The tables that stand side by side, for each of which the whole sheet is read again.</summary>
    public const int MaxTablesSideBySide = 200;

    /// <summary>The levels of JSON or XML.</summary>
    public const int MaxDepth = 64;

    /// <summary>The characters of a name in JSON, which is repeated for each of its values.</summary>
    public const int MaxJsonNameLength = 1000;

    public const int BytesPerMegabyte = 1_000_000;
}
