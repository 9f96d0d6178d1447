using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Service.Questions;
using NodaTime;

namespace HydroDaemon.Web.Api;

/// <summary>Reads a what-if question from JSON, or says in the caller's terms why it is none.</summary>
/// <remarks>An unknown field is refused, because the answer would otherwise seem to say that it makes no difference.</remarks>
internal static class WhatIfRequestReader
{
    public static WhatIfRequest Read(byte[] body)
    {
        try
        {
            using var document = JsonDocument.Parse(TextFile.Decode(body));
            CheckValue(document.RootElement, typeof(WhatIfRequest), path: "");
            return document.Deserialize<WhatIfRequest>(WireJson.Options)!;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            throw new InputException($"this is not valid JSON: {error.Message}");
        }
    }

    private static void CheckValue(JsonElement value, Type declaredType, string path)
    {
        var type = Nullable.GetUnderlyingType(declaredType) ?? declaredType;
        var contract = WireJson.Options.GetTypeInfo(type);
        if (contract.Kind == JsonTypeInfoKind.None)
        {
            CheckScalar(value, type, path);
            return;
        }

        if (value.ValueKind != JsonValueKind.Object)
        {
            var subject = path == "" ? "the question" : $"'{path}'";
            throw new InputException($"{subject} must be a JSON object.");
        }

        if (contract.Kind == JsonTypeInfoKind.Dictionary)
        {
            CheckEntries(value, contract.ElementType!, path);
        }
        else
        {
            CheckFields(value, contract, path);
        }
    }

    private static void CheckScalar(JsonElement value, Type type, string path)
    {
        var isText = value.ValueKind == JsonValueKind.String;
        if (type == typeof(double) && value.ValueKind != JsonValueKind.Number)
        {
            throw new InputException($"'{path}' must be a number.");
        }

        if (type == typeof(string) && !isText)
        {
            throw new InputException($"'{path}' must be text.");
        }

        if (type == typeof(Instant) && (!isText || WireJson.ParseTime(value.GetString()!) is null))
        {
            throw new InputException($"'{path}' must be a time with an offset, such as 2024-03-31T22:00:00Z.");
        }
    }

    private static void CheckEntries(JsonElement dictionary, Type valueType, string path)
    {
        foreach (var entry in dictionary.EnumerateObject())
        {
            CheckValue(entry.Value, valueType, AppendToPath(path, entry.Name));
        }
    }

    private static void CheckFields(JsonElement record, JsonTypeInfo contract, string path)
    {
        var missing = contract.Properties.Where(property => property.IsRequired).ToList();
        foreach (var field in record.EnumerateObject())
        {
            var property = GetProperty(contract, field.Name, path);

            // As in a message, null is the same as leaving the field out.
            if (field.Value.ValueKind != JsonValueKind.Null)
            {
                CheckValue(field.Value, property.PropertyType, AppendToPath(path, field.Name));
                missing.Remove(property);
            }
        }

        if (missing.Count > 0)
        {
            throw new InputException($"'{AppendToPath(path, missing[0].Name)}' is missing.");
        }
    }

    private static JsonPropertyInfo GetProperty(JsonTypeInfo contract, string name, string path)
    {
        var property = contract.Properties.FirstOrDefault(known =>
            known.Name.Equals(name, StringComparison.OrdinalIgnoreCase)
        );
        if (property is null)
        {
            var suggestion = Spelling.Suggest(name, contract.Properties.Select(known => known.Name));
            throw new InputException($"unknown field '{AppendToPath(path, name)}'. {suggestion}");
        }

        return property;
    }

    private static string AppendToPath(string path, string name) =>
        path == "" ? Excerpt.Shorten(name) : $"{path}.{Excerpt.Shorten(name)}";
}
