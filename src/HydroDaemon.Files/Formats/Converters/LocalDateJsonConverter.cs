using System.Text.Json;
using System.Text.Json.Serialization;
using NodaTime;

namespace HydroDaemon.Files.Formats.Converters;

/// <summary>Reads and writes a date as 2024-03-31.</summary>
internal sealed class LocalDateJsonConverter : JsonConverter<LocalDate>
{
    public override LocalDate Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        LocalDate.FromDateTime(reader.GetDateTime());

    public override void Write(Utf8JsonWriter writer, LocalDate value, JsonSerializerOptions options) =>
        writer.WriteStringValue($"{value:R}");
}
