using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Service.Messaging;

/// <summary>Turns bytes into an inbound message, or says in the sender's terms why they are none.</summary>
internal static class MessageReader
{
    public const int MaxBytes = 4 << 20;
    public const int MostDepth = 16;
    private const int LongestName = 200;

    private static readonly Dictionary<Type, HashSet<string>> Fields = MessageTypes.Inbound.Values.ToDictionary(
        type => type,
        type =>
            WireJson
                .Options.GetTypeInfo(type)
                .Properties.Select(field => field.Name)
                .ToHashSet(StringComparer.OrdinalIgnoreCase)
    );

    public static Message Read(string type, ReadOnlySpan<byte> body)
    {
        if (!MessageTypes.Inbound.TryGetValue(type, out var contract))
        {
            throw new InputException(
                $"there is no inbound message '{Excerpt.Of(type)}'. {Spelling.Suggest(type, MessageTypes.Inbound.Keys)}"
            );
        }

        using var document = Parse(body);
        var (root, shape) = (document.RootElement, WireJson.Options.GetTypeInfo(contract));
        try
        {
            // MassTransit's envelope.
            root =
                root.TryGetProperty("messageType", out _) && root.TryGetProperty("message", out var inner)
                    ? inner
                    : root;
            CheckFields(root, shape);
            var message = (Message)root.Deserialize(shape)!;
            return message.Id.Trim().Length > 0 ? message : throw new InputException("'id' is empty.");
        }
        catch (JsonException error)
        {
            var field = shape.Properties.FirstOrDefault(one =>
                one.Name.Equals(error.Path?.TrimStart('$', '.').Split('[')[0], StringComparison.OrdinalIgnoreCase)
            );
            throw new InputException(
                field is null
                    ? "a field is given twice."
                    : $"'{error.Path![2..]}' must be {Expected(field.PropertyType)}, given once."
            );
        }
        catch (InvalidOperationException)
        {
            throw new InputException("a message is one JSON object, of valid text.");
        }
    }

    /// <summary>The id of a message that cannot be read, if it has one that is fit to show.</summary>
    public static string? FindId(ReadOnlySpan<byte> body)
    {
        try
        {
            using var document = Parse(body);
            return
                document.RootElement.GetProperty("id").GetString() is { Length: <= LongestName } id
                && !id.Any(char.IsControl)
                ? id
                : null;
        }
        catch (Exception error) when (error is InputException or InvalidOperationException or KeyNotFoundException)
        {
            return null;
        }
    }

    private static JsonDocument Parse(ReadOnlySpan<byte> body)
    {
        try
        {
            var options = new JsonDocumentOptions { MaxDepth = MostDepth };
            return body.Length > MaxBytes
                    ? throw new InputException($"the message is larger than {MaxBytes >> 20} MB. Send it in parts.")
                : body.ContainsAnyExceptInRange((byte)' ', (byte)'~')
                    ? JsonDocument.Parse(TextFile.Decode(body), options)
                : JsonDocument.Parse(body.ToArray(), options);
        }
        catch (Exception error) when (error is JsonException or ArgumentException)
        {
            throw new InputException($"this is not valid JSON: {error.Message}");
        }
    }

    // A field of the sender's own is ignored. One that looks like a slip is not, since 'forcast' would make a forecast a measurement.
    private static void CheckFields(JsonElement message, JsonTypeInfo shape)
    {
        var (given, fields) = (new HashSet<string>(16, StringComparer.OrdinalIgnoreCase), Fields[shape.Type]);
        foreach (var field in message.EnumerateObject().Where(field => field.Value.ValueKind != JsonValueKind.Null))
        {
            var name = field.Name;
            given.Add(name);
            if (!fields.Contains(name))
            {
                if (
                    fields.FirstOrDefault(known =>
                        Spelling.IsNearMatch(name, known) && !message.TryGetProperty(known, out _)
                    ) is
                    { } meant
                )
                {
                    throw new InputException($"unknown field '{name}'. Did you mean '{meant}'?");
                }
            }
            else if (
                field.Value.ValueKind == JsonValueKind.String
                && field.Value.GetString() is { } text
                && (
                    text.Length > (field.NameEquals("reason") ? 10 * LongestName : LongestName)
                    || text.Any(char.IsControl)
                )
            )
            {
                throw new InputException($"'{field.Name}' is too long, or holds a control character.");
            }
        }

        if (
            shape
                .Properties.Where(field => field.IsRequired && !given.Contains(field.Name))
                .Select(field => $"'{field.Name}'")
                .ToList()
            is [_, ..] missing
        )
        {
            throw new InputException($"{string.Join(", ", missing)} {(missing.Count == 1 ? "is" : "are")} missing.");
        }
    }

    private static string Expected(Type type) =>
        (Nullable.GetUnderlyingType(type) ?? type) switch
        {
            var plain when plain == typeof(DateTimeOffset) => "a time with an offset, such as 2024-03-31T22:00:00Z",
            var plain when plain == typeof(double) => "a number",
            var plain when plain == typeof(int) => "a whole number",
            var plain when plain == typeof(bool) => "true or false",
            var plain when plain == typeof(string) => "text",
            var list when list == typeof(IReadOnlyList<ForwardProduct>) =>
                "part of a list of products, each with the times start and end, a profile and a price",
            _ => "a list of numbers, with null for a gap",
        };
}
