using System.Text.Json;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Servers;

/// <summary>Sends messages for the case "plant", and remembers those that the broker or a daemon has confirmed.</summary>
internal sealed class MessageFeed(PlainClient client)
{
    private const int MessagesPerReplanRequest = 10;
    private const int MessagesPerRepeat = 5;
    private const int RevisedDays = 20;
    private const int MaxIssueAgeHours = 400;

    private readonly List<FeedMessage> confirmed = [];
    private readonly Random random = new(1);
    private readonly DateTimeOffset startTime = DateTimeOffset.UtcNow;

    /// <summary>Each message once, in the order of sending.</summary>
    public IReadOnlyList<FeedMessage> Confirmed => confirmed;

    /// <summary>Sends revisions of the last days, issued in no order. Some messages ask for a plan, and some repeat.</summary>
    public async Task SendRandomAsync(int count)
    {
        for (var i = 0; i < count; i++)
        {
            await SendAsync(CreateNextMessage());
            if (random.Next(MessagesPerRepeat) == 0)
            {
                var repeat = confirmed[random.Next(confirmed.Count)];
                await client.SendAsync(repeat.Type, repeat.Body);
            }
        }
    }

    public Task SendLevelAsync(string id, DateTimeOffset time, double hm3)
    {
        var body = new
        {
            id,
            @case = "plant",
            reservoir = "lake",
            time,
            unit = "hm3",
            value = hm3,
        };
        return SendAsync(new FeedMessage("reservoir-level", id, JsonSerializer.Serialize(body)));
    }

    /// <summary>Asks for a plan over HTTP, which works without the broker.</summary>
    public async Task PostReplanRequestAsync(DaemonProcess daemon, string id)
    {
        var request = CreateReplanRequest(id);
        using var response = await daemon.PostMessageAsync(request.Type, request.Body);
        response.EnsureSuccessStatusCode();
        confirmed.Add(request);
    }

    private static FeedMessage CreateReplanRequest(string id) =>
        new("replan-request", id, $$"""{"id":"{{id}}","case":"plant"}""");

    private async Task SendAsync(FeedMessage message)
    {
        await client.SendAsync(message.Type, message.Body);
        confirmed.Add(message);
    }

    private FeedMessage CreateNextMessage()
    {
        var number = confirmed.Count + 1;
        if (number % MessagesPerReplanRequest == 0)
        {
            return CreateReplanRequest($"m{number}");
        }

        if (int.IsOddInteger(number))
        {
            return CreateRevision(number, "inflow", series: "river", unit: "m3/s", value: random.Next(1, 9));
        }

        return CreateRevision(number, "market-price", series: "spot", unit: "EUR/MWh", value: random.Next(40, 120));
    }

    private FeedMessage CreateRevision(int number, string type, string series, string unit, int value)
    {
        var id = $"m{number}";
        var day = startTime.UtcDateTime.Date.AddDays(-1 - random.Next(RevisedDays));

        // No two issues share a time, so the order of arrival never decides which one counts.
        var issuedAt = startTime.AddHours(-random.Next(MaxIssueAgeHours)).AddMilliseconds(number);
        var body = new
        {
            id,
            series,
            issuedAt,
            start = day,
            resolution = "PT24H",
            unit,
            values = new[] { value },
        };
        return new FeedMessage(type, id, JsonSerializer.Serialize(body));
    }

    internal sealed record FeedMessage(string Type, string Id, string Body);
}
