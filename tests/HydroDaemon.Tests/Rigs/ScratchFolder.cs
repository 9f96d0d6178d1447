namespace HydroDaemon.Tests.Rigs;

internal sealed class ScratchFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("hydrodaemon-test-").FullName;

    public string this[string name] => System.IO.Path.Combine(Path, name);

    /// <summary>Replaces the file in one step, and returns its path.</summary>
    public string Write(string name, string text)
    {
        File.WriteAllText(this[name + ".new"], text);
        File.Move(this[name + ".new"], this[name], overwrite: true);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
