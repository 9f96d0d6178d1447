namespace HydroDaemon.Files.Imports.Sheets;

/// <summary>The formats that an unpacked file can have.</summary>
internal enum FileFormat
{
    /// <summary>CSV, TSV and the like. This is what a file is taken for if it is nothing else.</summary>
    DelimitedText,

    /// <summary>XLSX or XLS.</summary>
    Workbook,
    Html,
    Json,
    Xml,
}
