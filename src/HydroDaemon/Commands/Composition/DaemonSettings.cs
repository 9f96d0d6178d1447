using System.CommandLine;
using HydroDaemon.Commands.Options;
using HydroDaemon.Planning;
using HydroDaemon.Service.Hosting;
using HydroDaemon.Service.Ingestion.Senders;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Replanning;
using HydroDaemon.Service.Storage.Databases;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;

namespace HydroDaemon.Commands.Composition;

/// <summary>Turns the settings into the daemon's options. A wrong setting throws an error that names it.</summary>
internal static class DaemonSettings
{
    public static void AddDaemonOptions(
        this IServiceCollection services,
        IConfiguration settings,
        NpgsqlConnectionStringBuilder? postgres
    )
    {
        services
            .AddOptions<StorageOptions>()
            .Configure(options => BindStorage(options, settings, postgres))
            .ValidateOnStart();
        services
            .AddOptions<BusOptions>()
            .Configure(options => options.GrantedRights = GetBusRights(settings))
            .ValidateOnStart();
        services.AddOptions<ImportFolderOptions>().Bind(settings).ValidateOnStart();
        services
            .AddOptions<PlanningOptions>()
            .Configure(options => options.Threads = settings.GetCount(Settings.Threads))
            .ValidateOnStart();
    }

    /// <summary>How many cases are processed at once. By default there are more than cores, since a case also waits.</summary>
    public static int GetWorkers(this IConfiguration settings) =>
        settings.GetCount(Settings.Workers) ?? 2 + (2 * Environment.ProcessorCount);

    /// <summary>Reads the broker's address, and keeps its password out of what the terminal shows.</summary>
    public static BrokerAddress? GetBroker(this IConfiguration settings, Terminal terminal)
    {
        if (settings.GetSetting(Settings.RabbitMq) is not { } uri)
        {
            return null;
        }

        var broker = new BrokerAddress(uri);
        terminal.HideSecrets([broker.Password]);
        return broker;
    }

    /// <summary>Reads the connection to PostgreSQL, and keeps its password out of what the terminal shows.</summary>
    public static NpgsqlConnectionStringBuilder? GetPostgres(this IConfiguration settings, Terminal terminal)
    {
        if (settings.GetSetting(Settings.Postgres) is not { } text)
        {
            return null;
        }

        var connection = PostgresSettings.Parse(text);
        terminal.HideSecrets([connection.Password]);
        return connection;
    }

    public static string GetDataFolder(this IConfiguration settings) =>
        settings.GetSetting(Settings.Data) ?? StorageOptions.DefaultFolder;

    /// <summary>
    /// Opens the database of a daemon for a command. That is PostgreSQL where it is set, unless the command line names
    /// a folder and no connection.
    /// </summary>
    public static Database OpenExistingDatabase(ParseResult parsed, Terminal terminal)
    {
        var settings = SettingsConfiguration.Build(parsed);
        var namesOnlyFolder = parsed.GetValue(Settings.Data) is not null && parsed.GetValue(Settings.Postgres) is null;
        if (!namesOnlyFolder && settings.GetPostgres(terminal) is { } connection)
        {
            return new PostgresDatabase(connection);
        }

        return SqliteDatabase.Open(settings.GetDataFolder(), create: false);
    }

    private static IReadOnlyList<string> GetBusRights(IConfiguration settings)
    {
        if (settings.GetSetting(Settings.BusRights) is not { } text)
        {
            return Rights.All;
        }

        var rights = text == "none" ? [] : text.Split(',', StringSplitOptions.TrimEntries);
        if (rights.Except(Rights.All).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                $"{Settings.BusRights.Name}: '{unknown}' is no right. List some of {string.Join(',', Rights.All)}, or say none."
            );
        }

        return rights;
    }

    // The numbers are not left to the configuration binder, whose errors would not name the option.
    private static void BindStorage(
        StorageOptions options,
        IConfiguration settings,
        NpgsqlConnectionStringBuilder? postgres
    )
    {
        options.Data = settings.GetDataFolder();
        options.Postgres = postgres;
        options.KeepDays = settings.GetCount(Settings.KeepDays);
        options.KeepBidDays = settings.GetCount(Settings.KeepBidDays);
    }
}
