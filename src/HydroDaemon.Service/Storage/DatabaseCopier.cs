using System.Data.Common;
using Dapper;
using HydroDaemon.Planning;

namespace HydroDaemon.Service.Storage;

/// <summary>Copies a site into an empty PostgreSQL database, all or nothing. The source stays as it is.</summary>
internal static class DatabaseCopier
{
    /// <summary>Every table of a site, with the column that the database numbers.</summary>
    public static readonly (string Name, string? Counter)[] Tables =
    [
        ("journal", "position"),
        ("histories", null),
        ("refused", "number"),
        ("cases", null),
        ("plans", null),
        ("bids", null),
        ("outbox", "number"),
    ];

    /// <returns>The rows copied, by table.</returns>
    public static Dictionary<string, long> Copy(SqliteDatabase from, PostgresDatabase to) =>
        from.Write(source =>
            to.Write(
                target =>
                    Array.Exists(Tables, table =>
                        target.ExecuteScalar<bool>($"select exists (select 1 from {table.Name})")
                    )
                        ? throw new InputException(
                            "the PostgreSQL database already holds a site. Move into an empty one."
                        )
                        : Tables.ToDictionary(
                            table => table.Name,
                            table => Copy(source, target, table.Name, table.Counter)
                        ),
                WriteQueue.Journal
            )
        );

    private static long Copy(DbConnection source, DbConnection target, string table, string? counter)
    {
        long count = 0;
        using (var rows = source.ExecuteReader($"select * from {table}"))
        {
            var columns = Enumerable.Range(0, rows.FieldCount).Select(rows.GetName);
            using var import = ((Npgsql.NpgsqlConnection)target).BeginBinaryImport(
                $"copy {table} ({string.Join(", ", columns)}) from stdin (format binary)"
            );
            for (var values = new object[rows.FieldCount]; rows.Read(); count++)
            {
                rows.GetValues(values);
                import.WriteRow(values);
            }

            import.Complete();
        }

        // Numbers go on from the highest ever given, even if retention has removed its row.
        if (
            counter is not null
            && source.ExecuteScalar<long?>("select seq from sqlite_sequence where name = @table", new { table })
                is > 0
                    and var highest
        )
        {
            target.Execute($"select setval(pg_get_serial_sequence('{table}', '{counter}'), @highest)", new { highest });
        }

        return count;
    }
}
