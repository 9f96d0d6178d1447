using System.Text.Json;
using System.Text.Json.Serialization;
using NodaTime;

namespace HydroDaemon.Files.Formats.Converters;

/// <summary>Reads a time with any offset, refuses one without, and writes it in UTC.</summary>
internal sealed class InstantJsonConverter : JsonConverter<Instant>
{
    // The lengths of "2024-03-31T22:00:00Z" and of the same with seven decimals, which a DateTimeOffset still holds.
    private const int MinUtcLength = 20;
    private const int MaxUtcLength = 28;

    public static Instant ReadInstant(ref Utf8JsonReader reader)
    {
        if (reader.TokenType != JsonTokenType.String)
        {
            throw new JsonException();
        }

        // The usual spelling is read without making a string of it.
        var isUsualSpelling = reader.ValueSpan is [.., (byte)'Z'] and { Length: >= MinUtcLength and <= MaxUtcLength };
        if (isUsualSpelling && reader.TryGetDateTimeOffset(out var time) && WireJson.IsPlausibleYear(time.Year))
        {
            return Instant.FromDateTimeOffset(time);
        }

        return WireJson.ParseTime(reader.GetString()!) ?? throw new JsonException();
    }

    public override Instant Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        ReadInstant(ref reader);

    public override void Write(Utf8JsonWriter writer, Instant value, JsonSerializerOptions options) =>
        writer.WriteStringValue(WireJson.FormatTime(value));
}
