using System.Data.Common;
using Dapper;
using NodaTime;

namespace HydroDaemon.Storage;

/// <summary>Something that the daemon was told. What it knows is the sum of these, in the order of their positions.</summary>
/// <param name="Body">JSON in one spelling, so that equal content is equal text.</param>
internal sealed record JournalEntry(Instant Time, string Type, string Id, string Body)
{
    public long Position { get; init; }

    /// <summary>The zone in which the days of a series were counted when it arrived.</summary>
    public string? Zone { get; init; }

    /// <summary>Why it does not count until an operator releases it.</summary>
    public string? Held { get; init; }

    public string? Replaces { get; init; }

    /// <summary>For values of a series, from when no new plan uses them.</summary>
    public Instant? Expires { get; init; }
}

internal enum Appended { New, Repeat, Conflict }

internal sealed class Journal(Database database)
{
    private const int PageSize = 500;
    private const int RowsPerInsert = 100;

    /// <summary>Stores entries in one transaction. Writers queue, so that a reader never sees a position before an earlier one.</summary>
    public Appended[] Append(IReadOnlyList<JournalEntry> entries) => database.Write(
        connection =>
        {
            var known = entries.Chunk(PageSize).SelectMany(page => Find(connection, page)).DistinctBy(row => row.Id)
                .ToDictionary(row => row.Id, row => (row.Type, row.Body));
            Appended[] results = [.. entries.Select(entry => known.TryAdd(entry.Id, (entry.Type, entry.Body)) ? Appended.New
                : known[entry.Id] == (entry.Type, entry.Body) ? Appended.Repeat
                : Appended.Conflict)];
            foreach (var page in entries.Where((_, i) => results[i] == Appended.New).Chunk(RowsPerInsert))
            {
                Insert(connection, page);
            }

            return results;
        },
        WriteQueue.Journal);

    public IEnumerable<JournalEntry> After(long position)
    {
        while (true)
        {
            var page = database.Read(connection =>
                connection.Query<Row>($"select * from journal where position > @position order by position limit {PageSize}", new { position }).AsList());
            foreach (var row in page)
            {
                position = row.Position;
                yield return row.ToEntry();
            }

            if (page.Count < PageSize)
            {
                yield break;
            }
        }
    }

    private static IEnumerable<(string Id, string Type, string Body)> Find(DbConnection connection, JournalEntry[] entries) =>
        connection.Query<(string, string, string)>(
            $"select id, type, body from journal where id in ({string.Join(", ", entries.Select((_, i) => $"@p{i}"))})",
            new DynamicParameters(entries.Select((entry, i) => KeyValuePair.Create($"p{i}", (object)entry.Id))));

    private static void Insert(DbConnection connection, JournalEntry[] entries)
    {
        using var command = connection.CreateCommand();
        var rows = entries.Select(entry =>
        {
            object?[] values =
            [
                entry.Time.ToUnixTimeMilliseconds(), entry.Type, entry.Id, entry.Body, entry.Zone, entry.Held, entry.Replaces,
                entry.Expires?.ToUnixTimeMilliseconds(),
            ];
            return $"({string.Join(", ", values.Select(value => value is null ? "null" : Parameter(command, value)))})";
        });
        command.CommandText = $"insert into journal (time, type, id, body, zone, held, replaces, expires) values {string.Join(", ", rows)}";
        command.ExecuteNonQuery();
    }

    private static string Parameter(DbCommand command, object value)
    {
        var parameter = command.CreateParameter();
        (parameter.ParameterName, parameter.Value) = ($"@p{command.Parameters.Count}", value);
        command.Parameters.Add(parameter);
        return parameter.ParameterName;
    }

    private sealed class Row
    {
        public long Position { get; init; }

        public long Time { get; init; }

        public required string Type { get; init; }

        public required string Id { get; init; }

        public required string Body { get; init; }

        public string? Zone { get; init; }

        public string? Held { get; init; }

        public string? Replaces { get; init; }

        public long? Expires { get; init; }

        public JournalEntry ToEntry() => new(Instant.FromUnixTimeMilliseconds(Time), Type, Id, Body)
        {
            Position = Position,
            Zone = Zone,
            Held = Held,
            Replaces = Replaces,
            Expires = Expires is { } expires ? Instant.FromUnixTimeMilliseconds(expires) : null,
        };
    }
}
