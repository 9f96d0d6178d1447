namespace HydroDaemon.Files.Imports.Times;

/// <summary>A time as it was written, before the file's time zone is known.</summary>
/// <param name="Seconds">
/// The Unix time, if the moment is absolute. Otherwise the Unix time at which a clock in UTC shows the same digits.
/// </param>
/// <param name="IsAbsolute">Whether the text gave the offset from UTC, so that no time zone is needed.</param>
internal readonly record struct Moment(long Seconds, bool IsAbsolute = false, Fold Fold = Fold.Unknown);
