using System.Data.Common;
using Dapper;
using DbUp.Builder;
using HydroDaemon.Planning;

namespace HydroDaemon.Service.Storage;

/// <summary>A database of either kind. The stores write SQL that both understand.</summary>
internal abstract class Database : IDisposable
{
    static Database() => DefaultTypeMap.MatchNamesWithUnderscores = true;

    /// <summary>Whether several daemons can use it at once.</summary>
    public abstract bool IsShared { get; }

    /// <summary>The folder of its migrations.</summary>
    protected abstract string Kind { get; }

    public abstract DbConnection Connect();

    public abstract void Dispose();

    /// <summary>The SQL that tests a value for being in a parameter's array.</summary>
    public abstract string Among(string parameter);

    /// <summary>Inserts many rows in their order, in the way that is quickest for this kind.</summary>
    public abstract void Insert(DbConnection connection, string table, (string Name, Array Values)[] columns);

    public T Read<T>(Func<DbConnection, T> query)
    {
        using var connection = Connect();
        return query(connection);
    }

    /// <summary>Runs a transaction. Those that name the same <paramref name="queue"/> run one after the other, across all instances.</summary>
    public T Write<T>(Func<DbConnection, T> change, WriteQueue? queue = null)
    {
        using var connection = Connect();
        using var transaction = connection.BeginTransaction();
        if (queue is { } named)
        {
            WaitInQueue(connection, named);
        }

        var result = change(connection);
        transaction.Commit();
        return result;
    }

    protected abstract void WaitInQueue(DbConnection connection, WriteQueue queue);

    /// <summary>Refuses a database that a newer release has migrated, before anything is written to it.</summary>
    protected void RefuseNewer(IEnumerable<string> applied)
    {
        if (applied.Except(Scripts().Select(script => script.Name)).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                $"the database was written by a newer release (it has the migration '{unknown}'). It is untouched: use that release."
            );
        }
    }

    protected void Migrate(UpgradeEngineBuilder engine)
    {
        var result = engine
            .WithScripts(Scripts())
            .WithTransaction()
            .WithVariablesDisabled()
            .LogToNowhere()
            .Build()
            .PerformUpgrade();
        if (!result.Successful)
        {
            throw new InvalidOperationException(
                $"The database could not be migrated, and is as it was: {result.Error.Message}",
                result.Error
            );
        }
    }

    private IEnumerable<DbUp.Engine.SqlScript> Scripts()
    {
        var (assembly, prefix) = (typeof(Database).Assembly, $"HydroDaemon.Service.Storage.Migrations.{Kind}.");
        return assembly
            .GetManifestResourceNames()
            .Where(name => name.StartsWith(prefix, StringComparison.Ordinal))
            .Select(name =>
                DbUp.Engine.SqlScript.FromStream(name[prefix.Length..], assembly.GetManifestResourceStream(name)!)
            );
    }
}

internal enum WriteQueue
{
    Migration = 1,
    Journal,
    Outbox,
    Retention,
}
