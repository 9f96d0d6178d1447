using System.Net;
using System.Net.Sockets;

namespace HydroDaemon.Tests.Rigs;

/// <summary>Chooses loopback ports for the servers that tests start.</summary>
internal static class Ports
{
    // The ranges lie below the ports that the system hands to clients, so a port is still free when its server returns.
    private const int FirstPort = 20_000;
    private const int RangeCount = 100;
    private const int PortsPerRange = 100;

    // Test runs that share a machine mostly start in different ranges.
    private static int lastPort = FirstPort + (Environment.ProcessId % RangeCount * PortsPerRange);

    public static int FindFree()
    {
        while (true)
        {
            var port = Interlocked.Increment(ref lastPort);
            if (IsFree(port))
            {
                return port;
            }
        }
    }

    private static bool IsFree(int port)
    {
        using var listener = new TcpListener(IPAddress.Loopback, port);
        try
        {
            listener.Start();
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
