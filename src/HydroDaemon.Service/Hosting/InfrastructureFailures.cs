using System.Data.Common;
using System.Net.Sockets;

namespace HydroDaemon.Service.Hosting;

/// <summary>Tells an outage of the database, the broker or a disk from a fault of the program.</summary>
internal static class InfrastructureFailures
{
    /// <summary>Returns the exception if the log should show its stack, and null if its message says all.</summary>
    public static Exception? FilterUnexpected(Exception exception) => IsOutage(exception) ? null : exception;

    private static bool IsOutage(Exception? exception) =>
        exception switch
        {
            null => false,
            DbException or SocketException or IOException or UnauthorizedAccessException => true,
            TimeoutException or OperationCanceledException => true,
            _ => IsOutage(exception.InnerException),
        };
}
