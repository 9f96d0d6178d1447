namespace HydroDaemon.Service.Hosting.Imports;

/// <summary>A file in the watched folder, as it was at one moment. A changed file is another one.</summary>
internal sealed record DroppedFile(string Path, long Length, DateTime LastWriteTime);
