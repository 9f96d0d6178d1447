namespace HydroDaemon.Tests.Storage;

/// <summary>Theory data that runs a test on both kinds of database.</summary>
public static class DatabaseKinds
{
    public const string Sqlite = "sqlite";
    public const string Postgres = "postgres";

    public static TheoryData<string> Both => [Sqlite, PostgresRow];

    /// <summary>Both kinds, of which the quick suite takes only SQLite.</summary>
    public static TheoryData<string> BothWithLongPostgres => [Sqlite, PostgresRow.MarkedLong()];

    private static TheoryDataRow<string> PostgresRow =>
        new TheoryDataRow<string>(Postgres).Needing(Prerequisite.Postgres);
}
