using System.Text.Json;
using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Service.Messaging;

/// <summary>Turns bytes into an inbound message, or says in the sender's terms what is wrong with them.</summary>
internal static class MessageReader
{
    public const int MaxBytes = MaxMegabytes * 1024 * 1024;

    private const int MaxMegabytes = 4;
    private const int MaxDepth = 16;

    private static readonly JsonDocumentOptions DocumentOptions = new() { MaxDepth = MaxDepth };

    private static readonly Dictionary<string, MessageSchema> SchemaByType = MessageTypes.Inbound.ToDictionary(
        inbound => inbound.Key,
        inbound => new MessageSchema(inbound.Value)
    );

    /// <param name="type">The name of the message type on the wire, such as "inflow".</param>
    /// <exception cref="InputException">The bytes are not a message of that type.</exception>
    public static Message Read(string type, ReadOnlySpan<byte> body)
    {
        var schema = GetSchema(type);
        using var document = ParseJson(body);
        var message = DeserializeMessage(document, schema);
        if (string.IsNullOrWhiteSpace(message.Id))
        {
            throw new InputException("'id' is empty.");
        }

        return message;
    }

    /// <summary>Returns the id of a message that cannot be read, if it has one that is fit to show.</summary>
    public static string? FindId(ReadOnlySpan<byte> body)
    {
        try
        {
            using var document = ParseJson(body);
            var id = OpenEnvelope(document.RootElement).GetProperty("id").GetString();
            return id is not null && MessageSchema.IsAcceptableName(id) ? id : null;
        }
        catch (Exception error) when (error is InputException or InvalidOperationException or KeyNotFoundException)
        {
            return null;
        }
    }

    /// <summary>Whether a readable message names another in <c>replaces</c>, even if its type has no such field.</summary>
    public static bool HasReplaces(ReadOnlySpan<byte> body)
    {
        // Hardly any message has the word, which saves parsing the others twice.
        if (body.IndexOf("\"replaces\""u8) < 0)
        {
            return false;
        }

        using var document = ParseJson(body);
        return OpenEnvelope(document.RootElement).TryGetProperty("replaces", out var id)
            && id.ValueKind != JsonValueKind.Null;
    }

    private static MessageSchema GetSchema(string type)
    {
        if (SchemaByType.TryGetValue(type, out var schema))
        {
            return schema;
        }

        var suggestion = Spelling.Suggest(type, MessageTypes.Inbound.Keys);
        throw new InputException($"there is no inbound message '{Excerpt.Shorten(type)}'. {suggestion}");
    }

    private static JsonDocument ParseJson(ReadOnlySpan<byte> body)
    {
        if (body.Length > MaxBytes)
        {
            throw new InputException($"the message is larger than {MaxMegabytes} MB. Send it in parts.");
        }

        try
        {
            // Most messages are printable ASCII, which saves finding out their encoding.
            if (body.ContainsAnyExceptInRange((byte)' ', (byte)'~'))
            {
                return JsonDocument.Parse(TextFile.Decode(body), DocumentOptions);
            }

            return JsonDocument.Parse(body.ToArray(), DocumentOptions);
        }
        catch (Exception error) when (error is JsonException or ArgumentException)
        {
            throw new InputException($"this is not valid JSON: {error.Message}");
        }
    }

    private static Message DeserializeMessage(JsonDocument document, MessageSchema schema)
    {
        try
        {
            var json = OpenEnvelope(document.RootElement);
            schema.CheckFields(json);
            return (Message)json.Deserialize(schema.TypeInfo)!;
        }
        catch (JsonException error)
        {
            throw new InputException(schema.ExplainError(error));
        }
        catch (InvalidOperationException)
        {
            // A JsonElement throws this if it is not an object, and at a string that is not valid Unicode.
            throw new InputException("a message is one JSON object, of valid text.");
        }
    }

    /// <summary>Returns the message inside MassTransit's envelope, or the JSON itself if it is no envelope.</summary>
    private static JsonElement OpenEnvelope(JsonElement json)
    {
        if (json.TryGetProperty("messageType", out _) && json.TryGetProperty("message", out var message))
        {
            return message;
        }

        return json;
    }
}
