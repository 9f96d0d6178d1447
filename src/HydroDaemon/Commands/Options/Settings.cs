using System.CommandLine;

namespace HydroDaemon.Commands.Options;

/// <summary>The settings, as options of the command line. Each can also be given in a variable or in the settings file.</summary>
internal static class Settings
{
    public static readonly Option<string> FileOption = Create("--settings", "FILE", "A JSON file of settings.");

    public static readonly Option<string> Data = Create(
        "--data",
        "DIR",
        "The folder of the SQLite database. [hydrodaemon-data]"
    );

    public static readonly Option<string> Urls = Create(
        "--urls",
        "URL",
        "Where to listen for HTTP. [http://127.0.0.1:5080]"
    );

    public static readonly Option<string> PublicUrl = Create(
        "--public-url",
        "URL",
        "The address under which a reverse proxy serves it."
    );
    public static readonly Option<string> Threads = Create(
        "--threads",
        "N",
        "Threads for one plan. The plan does not depend on it."
    );

    public static readonly Option<string> RabbitMq = Create(
        "--rabbitmq",
        "URI",
        "The broker: amqp://USER:PASSWORD@HOST/VHOST."
    );

    public static readonly Option<string> BusRights = Create(
        "--bus-rights",
        "LIST",
        "What is taken from the broker, or none. [feed,plan,approve]"
    );

    public static readonly Option<string> Postgres = Create(
        "--postgres",
        "CONNECTION",
        "PostgreSQL, in place of SQLite."
    );

    public static readonly Option<string> Workers = Create(
        "--workers",
        "N",
        "Cases planned at once. [twice the cores, and two]"
    );

    public static readonly Option<string> KeepDays = Create(
        "--keep-days",
        "N",
        "How long plans and messages are kept. [400]"
    );

    public static readonly Option<string> KeepBidDays = Create(
        "--keep-bid-days",
        "N",
        "The same for the plans behind bids. [3653]"
    );

    public static readonly Option<string> Log = Create("--log", "FORMAT", "text or json. [text]");

    public static readonly Option<string> Watch = Create("--watch", "DIR", "A folder whose files are imported.");

    public static readonly Option<string> TlsCertificate = Create(
        "--tls-certificate",
        "FILE",
        "A PEM file, for https."
    );

    public static readonly Option<string> TlsKey = Create("--tls-key", "FILE", "Its key, if that is in another file.");

    // No command has these three as options, since every user of the machine can read a command line.
    public static readonly Option<string> ReadToken = new("--read-token");
    public static readonly Option<string> WriteToken = new("--write-token");
    public static readonly Option<string> Tokens = new("--tokens");

    /// <summary>The settings that <c>run</c> takes as options.</summary>
    public static readonly Option<string>[] Options =
    [
        Data,
        Urls,
        PublicUrl,
        RabbitMq,
        BusRights,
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

    /// <summary>The settings that the settings file may hold.</summary>
    public static readonly Option<string>[] All = [.. Options, ReadToken, WriteToken, Tokens];

    /// <summary>The name in the settings file and in the configuration: <c>--keep-days</c> is <c>keepDays</c>.</summary>
    public static string GetKey(Option setting)
    {
        var words = GetWords(setting);
        var laterWords = words.Skip(1).Select(word => char.ToUpperInvariant(word[0]) + word[1..]);
        return words[0] + string.Concat(laterWords);
    }

    /// <summary>The name of the variable after its prefix: <c>--keep-days</c> is <c>KEEP_DAYS</c>.</summary>
    public static string GetVariableName(Option setting) => string.Join('_', GetWords(setting)).ToUpperInvariant();

    private static string[] GetWords(Option setting) => setting.Name.TrimStart('-').Split('-');

    private static Option<string> Create(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };
}
