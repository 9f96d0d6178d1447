using System.Runtime.CompilerServices;
using System.Text;
using HydroDaemon.Service.Storage.Databases;
using NodaTime;

namespace HydroDaemon.Service.Storage;

/// <summary>Keeps the messages that could not be taken, so that an operator can see them and try them again.</summary>
internal sealed class RefusedMessageStore(Database database)
{
    private const string SelectMessages = "select number, time, type, reason, body from refused";

    // A page is small because a refused body may be large.
    private const int PageSize = 50;

    public Task AddAsync(Instant time, string type, string reason, byte[] body, CancellationToken cancellation)
    {
        const string InsertMessage =
            "insert into refused (time, type, reason, body) values (@time, @type, @reason, @body)";

        var row = new
        {
            time = time.ToUnixTimeMilliseconds(),
            type = MakePrintable(type),
            reason = MakePrintable(reason),
            body,
        };
        return database.ExecuteAsync(InsertMessage, row, cancellation);
    }

    /// <summary>Records the outcome of trying a message again.</summary>
    /// <param name="reason">Why it was refused again, or null if it was taken and can be forgotten.</param>
    public Task SettleAsync(long number, string? reason, CancellationToken cancellation)
    {
        if (reason is null)
        {
            return database.ExecuteAsync("delete from refused where number = @number", new { number }, cancellation);
        }

        return database.ExecuteAsync(
            "update refused set reason = @reason where number = @number",
            new { number, reason = MakePrintable(reason) },
            cancellation
        );
    }

    /// <summary>Reads all messages, the oldest first. The caller may settle them meanwhile.</summary>
    public async IAsyncEnumerable<RefusedMessage> ReadAllAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        var page = await ListAfterAsync(number: 0, PageSize, cancellation);
        while (page.Count > 0)
        {
            foreach (var message in page)
            {
                yield return message;
            }

            page = await ListAfterAsync(page[^1].Number, PageSize, cancellation);
        }
    }

    /// <summary>Lists the messages after a number, the oldest first.</summary>
    public Task<List<RefusedMessage>> ListAfterAsync(long number, int count, CancellationToken cancellation) =>
        QueryMessagesAsync(
            $"{SelectMessages} where number > @number order by number limit @count",
            new { number, count },
            cancellation
        );

    /// <summary>Lists the latest messages, the latest first.</summary>
    public Task<List<RefusedMessage>> ListLatestAsync(int count, CancellationToken cancellation) =>
        QueryMessagesAsync($"{SelectMessages} order by number desc limit @count", new { count }, cancellation);

    /// <summary>Returns a text that changes whenever a message comes or goes.</summary>
    public async Task<string> GetVersionAsync(CancellationToken cancellation)
    {
        const string SelectTotals = "select count(*) as count, coalesce(max(number), 0) as last_number from refused";
        var totals = await database.QuerySingleAsync<TotalsRow>(SelectTotals, parameters: null, cancellation);
        return $"({totals.Count}, {totals.LastNumber})";
    }

    // PostgreSQL stores neither a NUL nor half of a surrogate pair. Enumerating runes replaces the latter.
    private static string MakePrintable(string text) =>
        string.Concat(text.EnumerateRunes().Select(rune => Rune.IsControl(rune) ? "?" : rune.ToString()));

    private async Task<List<RefusedMessage>> QueryMessagesAsync(
        string sql,
        object parameters,
        CancellationToken cancellation
    )
    {
        var rows = await database.QueryListAsync<MessageRow>(sql, parameters, cancellation);
        return rows.ConvertAll(row => row.ToMessage());
    }

    private sealed record MessageRow(long Number, long Time, string Type, string Reason, byte[] Body)
    {
        public RefusedMessage ToMessage() => new(Number, Instant.FromUnixTimeMilliseconds(Time), Type, Reason, Body);
    }

    private sealed record TotalsRow(long Count, long LastNumber);
}
