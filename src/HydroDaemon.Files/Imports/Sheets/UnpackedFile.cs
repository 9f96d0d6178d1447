namespace HydroDaemon.Files.Imports.Sheets;

/// <summary>A file out of an archive, or one that was never packed.</summary>
/// <param name="Name">The name by which messages call it, such as <c>years.zip/2024.csv</c>.</param>
internal sealed record UnpackedFile(string Name, byte[] Bytes);
