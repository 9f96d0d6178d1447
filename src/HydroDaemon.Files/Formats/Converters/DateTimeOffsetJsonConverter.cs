using System.Text.Json;
using System.Text.Json.Serialization;
using NodaTime;

namespace HydroDaemon.Files.Formats.Converters;

/// <summary>
/// Treats the times of the message contracts as <see cref="InstantJsonConverter"/> treats an instant.
/// </summary>
internal sealed class DateTimeOffsetJsonConverter : JsonConverter<DateTimeOffset>
{
    public override DateTimeOffset Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        InstantJsonConverter.ReadInstant(ref reader).ToDateTimeOffset();

    public override void Write(Utf8JsonWriter writer, DateTimeOffset value, JsonSerializerOptions options) =>
        writer.WriteStringValue(WireJson.FormatTime(Instant.FromDateTimeOffset(value)));
}
