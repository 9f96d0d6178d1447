namespace HydroDaemon.Files.Imports.Times;

/// <summary>What came of reading a cell as a time.</summary>
internal enum Reading
{
    /// <summary>The text does not have the form of a time. It may be a heading, a number or a note.</summary>
    NoTime,

    /// <summary>The text has the form of a time that does not exist, such as 31.02.2024 or 12:75.</summary>
    Invalid,

    Valid,
}
