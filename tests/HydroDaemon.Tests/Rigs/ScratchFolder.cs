namespace HydroDaemon.Tests.Rigs;

/// <summary>A temporary folder, which is deleted with all its content when it is disposed.</summary>
internal sealed class ScratchFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("hydrodaemon-test-").FullName;

    /// <summary>The path of a file in this folder, whether it exists or not.</summary>
    public string this[string name] => System.IO.Path.Combine(Path, name);

    /// <summary>Replaces a file in one step, so that a watching daemon never sees half of it. Returns its path.</summary>
    public string Write(string name, string text)
    {
        var path = this[name];
        var draftPath = path + ".new";
        File.WriteAllText(draftPath, text);
        File.Move(draftPath, path, overwrite: true);
        return path;
    }

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
