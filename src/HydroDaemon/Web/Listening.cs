using System.Net;
using HydroDaemon.Planning;

namespace HydroDaemon.Web;

/// <summary>Where the daemon may listen.</summary>
internal static class Listening
{
    public static string[] Addresses(string urls) => [.. urls.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).Select(url =>
        Uri.TryCreate(url, UriKind.Absolute, out var address) && address.Scheme == "http" && IsLoopback(address.DnsSafeHost)
            ? url
            : throw new InputException($"--urls: '{url}' is not an address on loopback, such as http://127.0.0.1:5080."))];

    private static bool IsLoopback(string host) => host == "localhost" || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));
}
