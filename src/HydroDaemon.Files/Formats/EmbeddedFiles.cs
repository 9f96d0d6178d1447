using System.Reflection;

namespace HydroDaemon.Files.Formats;

/// <summary>Reads the files that are built into the program.</summary>
internal static class EmbeddedFiles
{
    public static string ReadText(Assembly assembly, string name)
    {
        var stream = assembly.GetManifestResourceStream(name)
            ?? throw new ArgumentException($"{assembly.GetName().Name} embeds no file '{name}'.", nameof(name));
        using var reader = new StreamReader(stream);
        return reader.ReadToEnd();
    }
}
