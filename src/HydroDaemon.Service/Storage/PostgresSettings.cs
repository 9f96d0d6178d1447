using HydroDaemon.Planning;
using Npgsql;

namespace HydroDaemon.Service.Storage;

/// <summary>How to connect to PostgreSQL.</summary>
internal static class PostgresSettings
{
    /// <summary>An instance that freezes in a transaction holds the others up for no longer than this.</summary>
    public static readonly TimeSpan MostIdle = TimeSpan.FromSeconds(60);

    // Where libpq's name of a URL's parameter is not Npgsql's.
    private static readonly Dictionary<string, string> Names = new()
    {
        ["application_name"] = "Application Name",
        ["channel_binding"] = "Channel Binding",
        ["connect_timeout"] = "Timeout",
        ["dbname"] = "Database",
        ["gssencmode"] = "GSS Encryption Mode",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["sslpassword"] = "SSL Password",
        ["sslrootcert"] = "Root Certificate",
        ["user"] = "Username",
    };

    /// <summary>Reads <c>Host=...;Database=...</c> or a <c>postgres://</c> URL. No error repeats a value, which may be a password.</summary>
    public static NpgsqlConnectionStringBuilder Parse(string connection)
    {
        try
        {
            var settings =
                Uri.TryCreate(connection, UriKind.Absolute, out var url) && url.Scheme is "postgres" or "postgresql"
                    ? FromUrl(url)
                    : new(connection);
            var usual = new NpgsqlConnectionStringBuilder();
            settings.Options = $"{IdleFor(MostIdle)} {settings.Options}".Trim();
            settings.ApplicationName ??= "hydrodaemon";
            settings.MaxPoolSize = settings.MaxPoolSize == usual.MaxPoolSize ? 12 : settings.MaxPoolSize;

            // A writer must outlast a frozen one ahead of it.
            settings.CommandTimeout =
                settings.CommandTimeout == usual.CommandTimeout
                    ? 2 * (int)MostIdle.TotalSeconds
                    : settings.CommandTimeout;
            settings.GssEncryptionMode =
                settings.GssEncryptionMode == GssEncryptionMode.Require
                    ? GssEncryptionMode.Require
                    : GssEncryptionMode.Disable;
            return settings.Host is { Length: > 0 } ? settings : throw new FormatException();
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            throw new InputException(
                "--postgres is neither 'Host=HOST;Database=NAME;Username=USER;Password=...' nor 'postgres://USER:...@HOST/NAME'."
            );
        }
    }

    /// <summary>For Quartz, whose transactions are brief, and whose locks stop the scheduling of every case.</summary>
    public static string ForTimers(string connection)
    {
        var settings = new NpgsqlConnectionStringBuilder(connection);
        settings.Options += $" {IdleFor(TimeSpan.FromSeconds(10))}";
        return settings.ConnectionString;
    }

    private static string IdleFor(TimeSpan time) =>
        $"-c idle_in_transaction_session_timeout={(int)time.TotalMilliseconds}";

    private static NpgsqlConnectionStringBuilder FromUrl(Uri url)
    {
        var user = Array.ConvertAll(url.UserInfo.Split(':', 2), Uri.UnescapeDataString);
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = url.DnsSafeHost,
            Port = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort,
            Database = Uri.UnescapeDataString(url.AbsolutePath.TrimStart('/')),
            Username = user[0],
            Password = user.ElementAtOrDefault(1),
        };
        var query = System.Web.HttpUtility.ParseQueryString(url.Query);
        foreach (var key in query.AllKeys.OfType<string>())
        {
            try
            {
                settings[Names.GetValueOrDefault(key, key)] =
                    key == "sslmode" ? query[key]?.Replace("-", "") : query[key];
            }
            catch (ArgumentException)
            {
                throw new InputException($"--postgres: the URL's parameter '{key}' is unknown, or its value is wrong.");
            }
        }

        return settings;
    }
}
