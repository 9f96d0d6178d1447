using HydroDaemon.Files.Imports.Times.Stamps;

namespace HydroDaemon.Files.Imports.Times;

/// <summary>The time of one row of a <see cref="Timeline"/>.</summary>
/// <param name="Line">Where the row is in its file.</param>
/// <param name="StatedLength">The seconds up to the row's end, or 0 if the row states none.</param>
internal readonly record struct RowTime(Moment Time, int Line, int StatedLength)
{
    /// <summary>The seconds of a time that does not exist, such as hour 25 of an ordinary day.</summary>
    public const long Nonexistent = long.MinValue;

    /// <summary>No row lasts much longer than a year, so a later end is ignored.</summary>
    public const long MaxLength = 400 * Stamp.SecondsPerDay;
}
