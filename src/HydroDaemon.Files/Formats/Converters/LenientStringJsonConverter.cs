using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace HydroDaemon.Files.Formats.Converters;

/// <summary>Accepts a whole number for a string, since an id or an ensemble member is often sent as one.</summary>
internal sealed class LenientStringJsonConverter : JsonConverter<string>
{
    public override string? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (reader.TokenType == JsonTokenType.Number && reader.TryGetInt64(out var number))
        {
            return number.ToString(CultureInfo.InvariantCulture);
        }

        return reader.GetString();
    }

    public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value);
}
