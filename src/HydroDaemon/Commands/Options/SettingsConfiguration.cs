using System.CommandLine;
using System.Text;
using System.Text.Json;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using Microsoft.Extensions.Configuration;

namespace HydroDaemon.Commands.Options;

/// <summary>Builds the configuration. An option beats a variable, and a variable beats the settings file.</summary>
internal static class SettingsConfiguration
{
    private const int MaxCount = 100_000;

    /// <exception cref="InputException">The settings file cannot be read, or has an unknown setting.</exception>
    public static IConfiguration Build(ParseResult parsed)
    {
        var withoutFile = Combine(parsed, fileValues: []);
        var path = withoutFile.GetSetting(Settings.FileOption);
        return path is null ? withoutFile : Combine(parsed, ReadSettingsFile(path));
    }

    public static string? GetSetting(this IConfiguration configuration, Option setting) =>
        configuration[Settings.GetKey(setting)];

    /// <exception cref="InputException">The setting is no positive whole number.</exception>
    public static int? GetCount(this IConfiguration configuration, Option setting) =>
        configuration.GetSetting(setting) is { } text
            ? UserInput.ParseWholeNumber(text, setting.Name, 1, MaxCount)
            : null;

    private static IConfigurationRoot Combine(ParseResult parsed, IEnumerable<KeyValuePair<string, string?>> fileValues)
    {
        var optionValues = Settings
            .Options.Append(Settings.FileOption)
            .ToDictionary(Settings.GetKey, setting => parsed.GetValue(setting));
        return new ConfigurationBuilder()
            .AddInMemoryCollection(fileValues.Where(HasValue))
            .Add(new EnvironmentSettingsProvider())
            .AddInMemoryCollection(optionValues.Where(HasValue))
            .Build();
    }

    private static bool HasValue(KeyValuePair<string, string?> setting) => !string.IsNullOrWhiteSpace(setting.Value);

    private static List<KeyValuePair<string, string?>> ReadSettingsFile(string path)
    {
        var values = ParseJson(path).AsEnumerable().ToList();
        var knownKeys = Settings.All.Select(Settings.GetKey).ToList();
        foreach (var (key, _) in values)
        {
            if (!knownKeys.Contains(key, StringComparer.OrdinalIgnoreCase))
            {
                throw new InputException($"{path}: unknown setting '{key}'. {Spelling.Suggest(key, knownKeys)}");
            }
        }

        return values;
    }

    // The file is decoded first, since the JSON provider reads UTF-8 only.
    private static IConfigurationRoot ParseJson(string path)
    {
        using var json = new MemoryStream(Encoding.UTF8.GetBytes(TextFile.Read(path)));
        try
        {
            return new ConfigurationBuilder().AddJsonStream(json).Build();
        }
        catch (Exception exception) when (exception is JsonException or FormatException)
        {
            var line = 1 + ((exception as JsonException)?.LineNumber ?? 0);
            throw new InputException(path, line, "this is not one valid JSON object.");
        }
    }
}
