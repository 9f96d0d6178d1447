using Microsoft.Data.Sqlite;
using Npgsql;
using SQLitePCL;

namespace HydroDaemon.Service.Storage.Databases;

/// <summary>Tells a database that is there but stores nothing from one that is out of reach.</summary>
internal static class WriteFaults
{
    // On Linux and macOS, .NET gives an IOException the system's error number.
    private const int InputOutputError = 5;
    private const int NoSpaceLeft = 28;
    private const int ReadOnlyFileSystem = 30;
    private const int QuotaExceeded = 122;

    /// <summary>Whether another writer has held SQLite's lock for longer than a transaction waits.</summary>
    public static bool IsLockTimeout(Exception error) => error is SqliteException { SqliteErrorCode: raw.SQLITE_BUSY };

    /// <summary>Whether the cause is a disk that is full or faulty, or a database that may not be written.</summary>
    public static bool IsWriteFault(Exception error) =>
        error switch
        {
            SqliteException sqlite => sqlite.SqliteErrorCode
                is raw.SQLITE_FULL
                    or raw.SQLITE_READONLY
                    or raw.SQLITE_IOERR
                    or raw.SQLITE_CANTOPEN,
            PostgresException postgres => postgres.SqlState
                is PostgresErrorCodes.DiskFull
                    or PostgresErrorCodes.ReadOnlySqlTransaction
                    or PostgresErrorCodes.IoError
                    or PostgresErrorCodes.InsufficientPrivilege
                    or PostgresErrorCodes.UndefinedTable,
            IOException => error.HResult is InputOutputError or NoSpaceLeft or ReadOnlyFileSystem or QuotaExceeded,
            _ => false,
        };
}
