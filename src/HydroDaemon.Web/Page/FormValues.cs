using System.Text;
using System.Text.Json.Nodes;
using HydroDaemon.Files.Formats;
using NodaTime;

namespace HydroDaemon.Web.Page;

/// <summary>What was typed into a form.</summary>
internal sealed class FormValues(Func<string, string?> field)
{
    public string? Text(string name) => field(name)?.Trim() is { Length: > 0 } text ? text : null;

    public double? Number(string name, double least = -1e12, double most = 1e12) =>
        Text(name) is { } text ? UserInput.ParseNumber(text, $"'{name}'", least, most) : null;

    public Instant? Time(string name, DateTimeZone zone) =>
        Text(name) is { } text ? UserInput.ParseTime(text, $"'{name}'", zone) : null;

    /// <summary>The JSON of the message that the fields make up. It goes the way of any other.</summary>
    public byte[] Message(IEnumerable<string> names, Func<string, DateTimeZone> zoneOfCase)
    {
        var message = new JsonObject { ["id"] = $"page-{Guid.NewGuid():N}" };
        foreach (var name in names.Where(name => Text(name) is not null))
        {
            message[name] = name switch
            {
                "value" or "revision" => Number(name),
                "discard" or "withdraw" => true,
                "until" or "time" => WireJson.FormatTime(Time(name, zoneOfCase(Text("case") ?? ""))!.Value),
                _ => (JsonNode?)Text(name),
            };
        }

        return Encoding.UTF8.GetBytes(message.ToJsonString());
    }
}
