using System.CommandLine;
using HydroDaemon.Commands.Composition;
using HydroDaemon.Commands.Options;
using HydroDaemon.Planning;
using HydroDaemon.Service.Storage.Databases;

namespace HydroDaemon.Commands.Administration;

/// <summary>The command <c>move</c>, which copies the SQLite database of a stopped daemon into PostgreSQL.</summary>
internal static class MoveCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new DatabaseCommand(
            "move",
            "Copies a stopped site from SQLite into PostgreSQL. Example: move --data DIR --postgres CONNECTION"
        )
        {
            CommonOptions.AsJson,
        };
        command.SetCancellableAction((parsed, cancellation) => RunAsync(parsed, terminal, cancellation));
        return command;
    }

    private static async Task RunAsync(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        var settings = SettingsConfiguration.Build(parsed);
        using var source = SqliteDatabase.Open(settings.GetDataFolder(), create: false);

        // This fails if a daemon is running, and keeps one from starting during the copy.
        await using var daemonLock = source.LockForDaemon();

        var connection = settings.GetPostgres(terminal)
            ?? throw new InputException("name the database to move to with --postgres.");
        using var target = new PostgresDatabase(connection);
        var rowsByTable = await DatabaseCopier.CopyAsync(source, target, cancellation);

        if (parsed.GetValue(CommonOptions.AsJson))
        {
            terminal.PrintJson(rowsByTable);
        }
        else
        {
            var counts = rowsByTable.Select(table => $"{table.Key}: {table.Value:N0}");
            terminal.Print($"Moved {string.Join(", ", counts)}.");
        }
    }
}
