using System.Data.Common;
using System.Runtime.CompilerServices;
using HydroDaemon.Service.Storage.Databases;
using Quartz.Impl.AdoJobStore;

namespace HydroDaemon.Service.Hosting.Timers;

/// <summary>Quartz's dialect for PostgreSQL, with a limit on how long each of its transactions may be idle.</summary>
/// <remarks>A setting of the session would not do, since a pooler gives each transaction another session.</remarks>
internal sealed class IdleLimitingDelegate : PostgreSQLDelegate
{
    // Quartz's transactions are brief, and its locks stop the scheduling of every case.
    private const string MaxIdle = "10s";

    /// <summary>Takes one of Quartz's locks, which bypasses the dialect, and sets the limit with it.</summary>
    public const string SelectLockSql =
        $"select set_config('{PostgresSettings.IdleLimitName}', '{MaxIdle}', true) "
        + "from {0}locks where sched_name = @schedulerName and lock_name = @lockName for update";

    private readonly ConditionalWeakTable<ConnectionAndTransactionHolder, object?> limitedTransactions = [];

    public override DbCommand PrepareCommand(ConnectionAndTransactionHolder cth, string commandText)
    {
        if (cth.Transaction is not null && limitedTransactions.TryAdd(cth, null))
        {
            using var command = base.PrepareCommand(cth, $"set local {PostgresSettings.IdleLimitName} = '{MaxIdle}'");
            command.ExecuteNonQuery();
        }

        return base.PrepareCommand(cth, commandText);
    }
}
