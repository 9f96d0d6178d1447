using System.Net;

namespace HydroDaemon.Web.Api.Security;

internal static class HostNames
{
    /// <summary>Whether a name or an address can only mean this machine.</summary>
    public static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));
}
