namespace HydroDaemon.Service.Hosting;

internal sealed class ImportFolderOptions
{
    /// <summary>A folder whose files are imported, or null if none is watched.</summary>
    public string? Watch { get; set; }
}
