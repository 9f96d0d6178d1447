using System.CommandLine;
using System.Text;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Service.Storage;
using Microsoft.Extensions.Configuration;

namespace HydroDaemon.Commands.Options;

/// <summary>
/// A setting comes from its option, else from the variable <c>HYDRODAEMON_NAME</c>, else from the file that
/// <c>HYDRODAEMON_NAME_FILE</c> names, else from the settings file.
/// </summary>
internal sealed class Settings
{
    public const string UsualUrl = "http://127.0.0.1:5080";

    public static readonly Option<string> FileOption = new("--settings")
    {
        Description = "A JSON file of settings.",
        HelpName = "FILE",
    };
    public static readonly Option<string> Data = new("--data")
    {
        Description = "The folder of the SQLite database. [hydrodaemon-data]",
        HelpName = "DIR",
    };
    public static readonly Option<string> Urls = new("--urls")
    {
        Description = "Where to listen for HTTP. [http://127.0.0.1:5080]",
        HelpName = "URL",
    };
    public static readonly Option<string> Threads = new("--threads")
    {
        Description = "Threads for one plan. The plan does not depend on it.",
        HelpName = "N",
    };
    public static readonly Option<string> RabbitMq = new("--rabbitmq")
    {
        Description = "The broker: amqp://USER:PASSWORD@HOST/VHOST.",
        HelpName = "URI",
    };
    public static readonly Option<string> Postgres = new("--postgres")
    {
        Description = "PostgreSQL, in place of SQLite.",
        HelpName = "CONNECTION",
    };
    public static readonly Option<string> Workers = new("--workers")
    {
        Description = "Cases planned at once. [twice the cores, and two]",
        HelpName = "N",
    };
    public static readonly Option<string> KeepDays = new("--keep-days")
    {
        Description = "How long plans and messages are kept. [400]",
        HelpName = "N",
    };
    public static readonly Option<string> KeepBidDays = new("--keep-bid-days")
    {
        Description = "The same for the plans behind bids. [3653]",
        HelpName = "N",
    };
    public static readonly Option<string> Log = new("--log")
    {
        Description = "text or json. [text]",
        HelpName = "FORMAT",
    };
    public static readonly Option<string> Watch = new("--watch")
    {
        Description = "A folder whose files are imported.",
        HelpName = "DIR",
    };
    public static readonly Option<string> TlsCertificate = new("--tls-certificate")
    {
        Description = "A PEM file, for https.",
        HelpName = "FILE",
    };
    public static readonly Option<string> TlsKey = new("--tls-key")
    {
        Description = "Its key, if that is in another file.",
        HelpName = "FILE",
    };

    // Not on the command line, which any user of the machine can read.
    public static readonly Option<string> ReadToken = new("--read-token");
    public static readonly Option<string> WriteToken = new("--write-token");

    public static readonly Option<string>[] Options =
    [
        Data,
        Urls,
        RabbitMq,
        Postgres,
        Threads,
        Workers,
        KeepDays,
        KeepBidDays,
        Log,
        Watch,
        TlsCertificate,
        TlsKey,
    ];

    private static readonly Option<string>[] All = [.. Options, ReadToken, WriteToken];

    private readonly ParseResult parsed;
    private readonly Dictionary<string, string?> fromFile = new(StringComparer.OrdinalIgnoreCase);

    public Settings(ParseResult parsed)
    {
        this.parsed = parsed;
        if (this[FileOption] is not { } path)
        {
            return;
        }

        try
        {
            var file = new ConfigurationBuilder()
                .AddJsonStream(new MemoryStream(Encoding.UTF8.GetBytes(TextFile.Read(path))))
                .Build();
            foreach (var (key, value) in file.AsEnumerable())
            {
                fromFile[key] = All.Select(NameOf).Contains(key, StringComparer.OrdinalIgnoreCase)
                    ? value
                    : throw new InputException(
                        $"{path}: unknown setting '{key}'. {Spelling.Suggest(key, All.Select(NameOf))}"
                    );
            }
        }
        catch (Exception error) when (error is System.Text.Json.JsonException or FormatException)
        {
            throw new InputException(
                path,
                1 + ((error as System.Text.Json.JsonException)?.LineNumber ?? 0),
                "this is not one valid JSON object."
            );
        }
    }

    public string DataFolder => this[Data] ?? "hydrodaemon-data";

    public string? this[Option<string> option]
    {
        get
        {
            var variable = "HYDRODAEMON_" + option.Name[2..].Replace('-', '_').ToUpperInvariant();
            string?[] sources =
            [
                parsed.GetValue(option),
                Environment.GetEnvironmentVariable(variable),
                Environment.GetEnvironmentVariable(variable + "_FILE") is { Length: > 0 } path
                    ? TextFile.Read(path).Trim()
                    : null,
                fromFile.GetValueOrDefault(NameOf(option)),
            ];
            return Array.Find(sources, value => !string.IsNullOrWhiteSpace(value));
        }
    }

    public int? Count(Option<string> option) =>
        this[option] is { } text ? UserInput.ParseWholeNumber(text, option.Name, 1, 100_000) : null;

    public NodaTime.Duration? Days(Option<string> option) =>
        Count(option) is { } days ? NodaTime.Duration.FromDays(days) : null;

    /// <summary>PostgreSQL where it is set, unless the command line names a folder and no database.</summary>
    public Database OpenDatabase(Terminal terminal, bool create) =>
        (
            parsed.GetValue(Data) is not null && parsed.GetValue(Postgres) is null && !create
                ? null
                : (Database?)OpenPostgres(terminal)
        ) ?? SqliteDatabase.Open(DataFolder, create);

    public PostgresDatabase? OpenPostgres(Terminal terminal)
    {
        var connection = this[Postgres] is { } text ? PostgresSettings.Parse(text) : null;
        terminal.HideSecrets([connection?.Password]);
        return connection is null ? null : new PostgresDatabase(connection);
    }

    // --keep-days is keepDays in the file.
    private static string NameOf(Option<string> option) =>
        string.Concat(
            option.Name[2..].Split('-').Select((word, i) => i == 0 ? word : char.ToUpperInvariant(word[0]) + word[1..])
        );
}
