using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using HydroDaemon.Contracts;

namespace HydroDaemon.Files.Formats.Converters;

/// <summary>Reads any JSON as the text of a message's <c>quality</c>. A list gets commas between its items.</summary>
internal sealed class QualityJsonConverter : JsonConverter<string>
{
    /// <summary>Makes this the converter of that field, in a contract that has it.</summary>
    public static void Attach(JsonTypeInfo contract)
    {
        if (!contract.Type.IsAssignableTo(typeof(Message)))
        {
            return;
        }

        foreach (var field in contract.Properties.Where(field => field.Name == "quality"))
        {
            field.CustomConverter = new QualityJsonConverter();
        }
    }

    public override string Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var json = JsonElement.ParseValue(ref reader);
        return json.ValueKind == JsonValueKind.Array ? string.Join(',', json.EnumerateArray()) : json.ToString();
    }

    public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value);
}
