using HydroDaemon.Service.Storage.Databases;

namespace HydroDaemon.Service.Hosting;

/// <summary>Keeps other daemons off a SQLite database for as long as the container lives. PostgreSQL needs no lock.</summary>
internal sealed class DaemonLock(Database database) : IDisposable
{
    private FileStream? lockFile;

    /// <exception cref="Planning.InputException">Another daemon holds the lock.</exception>
    public void Acquire() => lockFile = (database as SqliteDatabase)?.LockForDaemon();

    public void Dispose() => lockFile?.Dispose();
}
