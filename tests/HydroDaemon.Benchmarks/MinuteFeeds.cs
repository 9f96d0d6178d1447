using HydroDaemon.Service.Storage.Databases;
using NodaTime;

namespace HydroDaemon.Benchmarks;

/// <summary>An inflow, a wind park and a level that each send one message a minute.</summary>
internal sealed record MinuteFeeds(string Case, string Lake, string Inflow, string Wind)
{
    // The values follow the year, and have some noise. They arrive when their minute is over. Those that have
    // expired are left out, as retention would have removed them.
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
                    second, @Inflow, stamp, (1 + 9 * (1 - winter)) * (0.9 + 0.2 * noise))
                when 'wind-feed-in' then printf(
                    '{"id":"w%d","series":"%s","start":"%s","resolution":"PT1M","unit":"MW","values":[%.1f],"forecast":false}',
                    second, @Wind, stamp, (5000 + 8000 * winter) * (0.2 + second / 43200 * 7919 % 13 / 8.0) + 100 * noise)
                else printf(
                    '{"id":"h%d","case":"%s","reservoir":"%s","time":"%s","unit":"hm3","value":%.4f}',
                    second, @Case, @Lake, stamp, 20 + 50 * winter + 0.001 * noise)
            end,
            feed.column3, 1000 * (second + 60) + feed.column4
        from readings cross join (
            values ('inflow', 'q', 'Europe/Zurich', 20 * 365 * 86400000),
                ('wind-feed-in', 'w', 'Europe/Zurich', 6 * 365 * 86400000),
                ('reservoir-level', 'h', null, null)
        ) as feed
        where feed.column4 is null or 1000 * second + feed.column4 > 1000 * @end
        """;

    /// <summary>Writes the rows that the messages would have left in the journal, far quicker than sending them.</summary>
    public async Task FillAsync(SqliteDatabase database, Interval time)
    {
        var parameters = new
        {
            Case,
            Lake,
            Inflow,
            Wind,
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
