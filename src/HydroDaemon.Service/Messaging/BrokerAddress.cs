using HydroDaemon.Planning;

namespace HydroDaemon.Service.Messaging;

/// <summary>Where RabbitMQ is, and who we are there. Not a record, whose text would show the password.</summary>
internal sealed class BrokerAddress
{
    public BrokerAddress(string uri)
    {
        if (
            !Uri.TryCreate(uri, UriKind.Absolute, out var address)
            || address.Scheme is not ("amqp" or "amqps" or "rabbitmq" or "rabbitmqs")
            || address.Host.Length == 0
        )
        {
            throw new InputException(
                "--rabbitmq is not of the form amqp://USER:PASSWORD@HOST:PORT/VHOST, or amqps:// for TLS. Escape special characters."
            );
        }

        var user = Array.ConvertAll(address.UserInfo.Split(':', 2), Uri.UnescapeDataString);
        (Host, IsSecure) = (address.DnsSafeHost, address.Scheme.EndsWith('s'));
        Port = (ushort)(
            address.Port > 0 ? address.Port
            : IsSecure ? 5671
            : 5672
        );
        VirtualHost = address.AbsolutePath.Length > 1 ? Uri.UnescapeDataString(address.AbsolutePath[1..]) : "/";
        (User, Password) = user[0].Length > 0 ? (user[0], user.ElementAtOrDefault(1) ?? "") : ("guest", "guest");
    }

    public string Host { get; }

    public ushort Port { get; }

    public string VirtualHost { get; }

    public string User { get; }

    public string Password { get; }

    public bool IsSecure { get; }
}
