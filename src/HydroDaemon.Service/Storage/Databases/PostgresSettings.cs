using System.Web;
using HydroDaemon.Planning;
using Npgsql;

namespace HydroDaemon.Service.Storage.Databases;

/// <summary>Reads how to connect to PostgreSQL, and adds the daemon's defaults.</summary>
internal static class PostgresSettings
{
    /// <summary>The server's setting that ends a session which is idle in a transaction.</summary>
    public const string IdleLimitName = "idle_in_transaction_session_timeout";

    /// <summary>An instance that freezes in a transaction holds the others up for no longer than this.</summary>
    public static readonly TimeSpan MaxIdleInTransaction = TimeSpan.FromSeconds(60);

    // Npgsql's default of 100 would let one instance use up all the connections that a server allows by default.
    private const int DefaultMaxPoolSize = 12;

    // A writer must outlast a frozen one ahead of it in the queue.
    private static readonly TimeSpan DefaultCommandTimeout = 2 * MaxIdleInTransaction;

    // A URL's parameters have libpq's names. These are the ones that Npgsql calls something else.
    private static readonly Dictionary<string, string> NpgsqlKeywords = new()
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

    /// <summary>Reads <c>Host=...;Database=...</c> or a <c>postgres://</c> URL.</summary>
    /// <remarks>No error repeats a value, because it may be a password.</remarks>
    public static NpgsqlConnectionStringBuilder Parse(string connection)
    {
        NpgsqlConnectionStringBuilder settings;
        try
        {
            settings = ParseUrlOrKeywords(connection);
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            throw CreateUnreadableError();
        }

        if (string.IsNullOrEmpty(settings.Host))
        {
            throw CreateUnreadableError();
        }

        ApplyDefaults(settings);
        return settings;
    }

    private static NpgsqlConnectionStringBuilder ParseUrlOrKeywords(string connection)
    {
        if (Uri.TryCreate(connection, UriKind.Absolute, out var url) && url.Scheme is "postgres" or "postgresql")
        {
            return ParseUrl(url);
        }

        return new NpgsqlConnectionStringBuilder(connection);
    }

    private static NpgsqlConnectionStringBuilder ParseUrl(Uri url)
    {
        var userAndPassword = url.UserInfo.Split(':', 2);
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = url.DnsSafeHost,
            Port = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort,
            Database = Uri.UnescapeDataString(url.AbsolutePath.TrimStart('/')),
            Username = Uri.UnescapeDataString(userAndPassword[0]),
            Password = userAndPassword.Length > 1 ? Uri.UnescapeDataString(userAndPassword[1]) : null,
        };

        var query = HttpUtility.ParseQueryString(url.Query);
        foreach (var name in query.AllKeys.OfType<string>())
        {
            SetUrlParameter(settings, name, query[name]);
        }

        return settings;
    }

    private static void SetUrlParameter(NpgsqlConnectionStringBuilder settings, string name, string? value)
    {
        if (name == "sslmode")
        {
            // Where libpq writes verify-full, Npgsql writes VerifyFull.
            value = value?.Replace("-", "");
        }

        try
        {
            settings[NpgsqlKeywords.GetValueOrDefault(name, name)] = value;
        }
        catch (ArgumentException)
        {
            throw new InputException($"--postgres: the URL's parameter '{name}' is unknown, or its value is wrong.");
        }
    }

    private static void ApplyDefaults(NpgsqlConnectionStringBuilder settings)
    {
        // Nothing is kept in a session, and behind a pooler the reset would reach the session of someone else.
        settings.NoResetOnClose = true;
        settings.ApplicationName ??= "hydrodaemon";

        var npgsqlDefaults = new NpgsqlConnectionStringBuilder();
        if (settings.MaxPoolSize == npgsqlDefaults.MaxPoolSize)
        {
            settings.MaxPoolSize = DefaultMaxPoolSize;
        }

        if (settings.CommandTimeout == npgsqlDefaults.CommandTimeout)
        {
            settings.CommandTimeout = (int)DefaultCommandTimeout.TotalSeconds;
        }

        // Merely trying GSS encryption loads the Kerberos library, which many machines lack.
        if (settings.GssEncryptionMode != GssEncryptionMode.Require)
        {
            settings.GssEncryptionMode = GssEncryptionMode.Disable;
        }
    }

    private static InputException CreateUnreadableError() =>
        new(
            "--postgres is neither 'Host=HOST;Database=NAME;Username=USER;Password=...' "
                + "nor 'postgres://USER:...@HOST/NAME'."
        );
}
