using HydroDaemon.Service.Storage.Databases;
using NodaTime;

namespace HydroDaemon.Benchmarks;

/// <summary>An inflow and a level that each send one message a minute.</summary>
internal sealed record MinuteFeeds(string Case, string Lake, string Series)
{
    // The values follow the year, and have some noise. They arrive when their minute is over.
    private const string InsertMessages = """
        with recursive minutes(second) as (
            select @start union all select second + 60 from minutes where second + 60 < @end
        ),
        readings as (
            select second, strftime('%Y-%m-%dT%H:%M:%SZ', second, 'unixepoch') as stamp,
                abs(second % 31557600 - 15778800) / 15778800.0 as winter, second * 7919 % 1009 / 1009.0 as noise
            from minutes
        )
        insert into journal (time, type, id, body, zone, expires)
        select 1000 * (second + 60), feed.column1, feed.column2 || second,
            case feed.column1
                when 'inflow' then printf(
                    '{"id":"q%d","series":"%s","start":"%s","resolution":"PT1M","unit":"m3/s","values":[%.3f],"forecast":false}',
                    second, @Series, stamp, (1 + 9 * (1 - winter)) * (0.9 + 0.2 * noise))
                else printf(
                    '{"id":"h%d","case":"%s","reservoir":"%s","time":"%s","unit":"hm3","value":%.4f}',
                    second, @Case, @Lake, stamp, 20 + 50 * winter + 0.001 * noise)
            end,
            feed.column3, 1000 * (second + 60) + feed.column4
        from readings cross join (
            values ('inflow', 'q', 'Europe/Zurich', 20 * 365 * 86400000), ('reservoir-level', 'h', null, null)
        ) as feed
        """;

    /// <summary>Writes the rows that the messages would have left in the journal, far quicker than sending them.</summary>
    public async Task FillAsync(SqliteDatabase database, Interval time)
    {
        var parameters = new
        {
            Case,
            Lake,
            Series,
            start = time.Start.ToUnixTimeSeconds() / NodaConstants.SecondsPerMinute * NodaConstants.SecondsPerMinute,
            end = time.End.ToUnixTimeSeconds() - NodaConstants.SecondsPerMinute,
        };

        // Without a write-ahead log, the rows are written once and take half the room.
        await using var connection = await database.ConnectAsync(CancellationToken.None);
        await connection.QuerySingleAsync<string>(
            "pragma journal_mode = off",
            parameters: null,
            CancellationToken.None
        );
        await connection.ExecuteAsync(InsertMessages, parameters, CancellationToken.None);
    }
}
