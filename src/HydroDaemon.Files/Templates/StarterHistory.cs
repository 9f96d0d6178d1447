using HydroDaemon.Files.Imports;

namespace HydroDaemon.Files.Templates;

/// <summary>The file from which a series of a <see cref="StarterCase"/> takes its history.</summary>
/// <param name="Path">The path as the user gave it.</param>
/// <param name="Content">What the file holds, read without hints and in the case's time zone.</param>
/// <param name="Column">The column to take, or null if there is no choice.</param>
internal sealed record StarterHistory(string Path, DataFile Content, string? Column);
