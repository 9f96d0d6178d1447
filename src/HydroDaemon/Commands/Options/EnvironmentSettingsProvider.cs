using HydroDaemon.Files.Formats;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Configuration.EnvironmentVariables;

namespace HydroDaemon.Commands.Options;

/// <summary>
/// Reads a setting from the variable <c>HYDRODAEMON_NAME</c>, or else from the file that <c>HYDRODAEMON_NAME_FILE</c>
/// names. A blank value counts as not set.
/// </summary>
internal sealed class EnvironmentSettingsProvider()
    : EnvironmentVariablesConfigurationProvider(Prefix),
        IConfigurationSource
{
    private const string Prefix = "HYDRODAEMON_";

    private readonly Dictionary<string, string> filesByKey = new(StringComparer.OrdinalIgnoreCase);

    public IConfigurationProvider Build(IConfigurationBuilder builder) => this;

    public override void Load()
    {
        base.Load();
        var variables = Data;
        Data = new Dictionary<string, string?>(StringComparer.OrdinalIgnoreCase);
        foreach (var setting in Settings.All.Append(Settings.FileOption))
        {
            var key = Settings.GetKey(setting);
            var name = Settings.GetVariableName(setting);
            if (variables.TryGetValue(name, out var value) && !string.IsNullOrWhiteSpace(value))
            {
                Data[key] = value;
            }
            else if (variables.TryGetValue($"{name}_FILE", out var path) && !string.IsNullOrEmpty(path))
            {
                Data[key] = null;
                filesByKey[key] = path;
            }
        }
    }

    // A file is read only when its setting is asked for, since a command may not be allowed to read the daemon's secrets.
    public override bool TryGet(string key, out string? value)
    {
        if (!filesByKey.TryGetValue(key, out var path))
        {
            return base.TryGet(key, out value);
        }

        var text = TextFile.Read(path).Trim();
        value = text.Length > 0 ? text : null;
        return value is not null;
    }
}
