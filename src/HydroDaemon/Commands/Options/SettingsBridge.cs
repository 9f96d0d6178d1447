using System.CommandLine;
using HydroDaemon.Commands.Composition;
using HydroDaemon.Service.Storage;

namespace HydroDaemon.Commands.Options;

internal sealed partial class Settings(ParseResult parsed)
{
    public const string UsualUrl = Web.Api.WebOptions.DefaultUrl;
    public string DataFolder => SettingsConfiguration.Build(parsed).GetDataFolder();
    public string? this[Option<string> option] => SettingsConfiguration.Build(parsed).GetSetting(option);

    public int? Count(Option<string> option) => SettingsConfiguration.Build(parsed).GetCount(option);

    public Database OpenDatabase(Terminal terminal, bool create) =>
        create ? throw new NotSupportedException() : DaemonSettings.OpenExistingDatabase(parsed, terminal);

    public PostgresDatabase? OpenPostgres(Terminal terminal) =>
        SettingsConfiguration.Build(parsed).GetPostgres(terminal) is { } connection ? new(connection) : null;
}
