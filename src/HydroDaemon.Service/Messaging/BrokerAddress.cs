using HydroDaemon.Planning;

namespace HydroDaemon.Service.Messaging;

/// <summary>Where RabbitMQ is, and the user that the daemon logs in as.</summary>
/// <remarks>This is not a record, because a record's text would show the password.</remarks>
internal sealed class BrokerAddress
{
    private const ushort DefaultPort = 5672;
    private const ushort DefaultTlsPort = 5671;
    private const string DefaultVirtualHost = "/";

    // A fresh RabbitMQ has this user, with the same word as its password.
    private const string Guest = "guest";

    /// <param name="uri">Of the form amqp://USER:PASSWORD@HOST:PORT/VHOST, in which only the host is required.</param>
    public BrokerAddress(string uri)
    {
        var address = ParseUri(uri);
        Host = address.DnsSafeHost;
        IsSecure = address.Scheme is "amqps" or "rabbitmqs";

        var defaultPort = IsSecure ? DefaultTlsPort : DefaultPort;
        Port = address.Port > 0 ? (ushort)address.Port : defaultPort;

        var path = address.AbsolutePath;
        VirtualHost = path.Length > 1 ? Uri.UnescapeDataString(path[1..]) : DefaultVirtualHost;

        var credentials = address.UserInfo.Split(':', 2);
        if (credentials[0].Length > 0)
        {
            User = Uri.UnescapeDataString(credentials[0]);
            Password = credentials.Length > 1 ? Uri.UnescapeDataString(credentials[1]) : "";
        }
    }

    public string Host { get; }

    public ushort Port { get; }

    public string VirtualHost { get; }

    public string User { get; } = Guest;

    public string Password { get; } = Guest;

    /// <summary>Whether the connection uses TLS.</summary>
    public bool IsSecure { get; }

    private static Uri ParseUri(string uri)
    {
        if (Uri.TryCreate(uri, UriKind.Absolute, out var address) && IsBrokerUri(address))
        {
            return address;
        }

        // The text is not quoted, because it may hold the password.
        throw new InputException(
            "--rabbitmq is not of the form amqp://USER:PASSWORD@HOST:PORT/VHOST, or amqps:// for TLS. "
                + "Escape special characters."
        );
    }

    private static bool IsBrokerUri(Uri address) =>
        address.Scheme is "amqp" or "amqps" or "rabbitmq" or "rabbitmqs" && address.Host.Length > 0;
}
