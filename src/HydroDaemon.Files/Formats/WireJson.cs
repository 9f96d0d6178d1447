using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using System.Text.Unicode;
using NodaTime;
using NodaTime.Text;

namespace HydroDaemon.Files.Formats;

/// <summary>The JSON of messages, results and stored plans: camel case, and times in UTC.</summary>
internal static class WireJson
{
    public static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        PropertyNameCaseInsensitive = true,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectNullableAnnotations = true,
        AllowDuplicateProperties = false,
        IgnoreReadOnlyProperties = true,
        Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { RefusePlanningType } },
        Converters =
        {
            new TimeConverter(),
            new InstantConverter(),
            new DateConverter(),
            new TextConverter(),
            new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower),
        },
    };

    /// <summary>For people, and never for a page: quotes and signs stay as they are.</summary>
    public static readonly JsonSerializerOptions ReadableOptions = new(Options)
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private static readonly JsonSerializerOptions OneLine = new(ReadableOptions) { WriteIndented = false };

    private static readonly OffsetDateTimePattern[] Spellings =
    [
        .. from time in (string[])["HH:mm:ss;FFFFFFFFF", "HH:mm"]
        from offset in (string[])["G", "I"]
        select OffsetDateTimePattern.CreateWithInvariantCulture($"uuuu-MM-dd'T'{time}o<{offset}>"),
    ];

    public static string Write(object value) => JsonSerializer.Serialize(value, value.GetType(), Options);

    /// <summary>On one line, with quotes and accents as they are.</summary>
    public static string WriteReadableLine(object value) => JsonSerializer.Serialize(value, OneLine);

    public static string WriteIndented(object value) => JsonSerializer.Serialize(value, ReadableOptions) + "\n";

    public static T Read<T>(string text) =>
        JsonSerializer.Deserialize<T>(text, Options) ?? throw new JsonException("The document is empty.");

    /// <summary>An ISO 8601 time with an offset, or null.</summary>
    public static Instant? ParseTime(string text) =>
        Spellings
            .Select(pattern => pattern.Parse(text.Trim().ToUpperInvariant().Replace(' ', 'T')))
            .FirstOrDefault(parsed => parsed is { Success: true, Value.Year: >= 1800 and <= 2200 })
            ?.Value.ToInstant();

    public static string FormatTime(Instant time) => InstantPattern.ExtendedIso.Format(time);

    public static string FormatTimeForId(Instant time) => $"{time:uuuuMMdd'T'HHmmss'Z'}";

    /// <summary>Ten digits: more than any input has, and short of the noise of the last ones.</summary>
    public static double RoundToTenDigits(double number) =>
        double.Parse(number.ToString("G10", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) + 0.0;

    // The names in the planning library are free to change, so they must never become names in JSON.
    private static void RefusePlanningType(JsonTypeInfo contract)
    {
        if (contract.Type.Assembly == typeof(Planning.Plans.Planner).Assembly)
        {
            throw new NotSupportedException(
                $"{contract.Type} belongs to the planning library. Map it to a type in Formats/Released."
            );
        }
    }

    // The usual spelling is read without making a string of it.
    private static Instant ReadTime(ref Utf8JsonReader reader) =>
        reader.TokenType != JsonTokenType.String ? throw new JsonException()
        : reader.ValueSpan is [.., (byte)'Z'] and { Length: >= 20 and <= 28 }
        && reader.TryGetDateTimeOffset(out var time)
        && time.Year is >= 1800 and <= 2200
            ? Instant.FromDateTimeOffset(time)
        : ParseTime(reader.GetString()!) ?? throw new JsonException();

    private sealed class TimeConverter : JsonConverter<DateTimeOffset>
    {
        public override DateTimeOffset Read(
            ref Utf8JsonReader reader,
            Type typeToConvert,
            JsonSerializerOptions options
        ) => ReadTime(ref reader).ToDateTimeOffset();

        public override void Write(Utf8JsonWriter writer, DateTimeOffset value, JsonSerializerOptions options) =>
            writer.WriteStringValue(FormatTime(Instant.FromDateTimeOffset(value)));
    }

    private sealed class InstantConverter : JsonConverter<Instant>
    {
        public override Instant Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            ReadTime(ref reader);

        public override void Write(Utf8JsonWriter writer, Instant value, JsonSerializerOptions options) =>
            writer.WriteStringValue(FormatTime(value));
    }

    private sealed class DateConverter : JsonConverter<LocalDate>
    {
        public override LocalDate Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            LocalDate.FromDateTime(reader.GetDateTime());

        public override void Write(Utf8JsonWriter writer, LocalDate value, JsonSerializerOptions options) =>
            writer.WriteStringValue($"{value:R}");
    }

    // An id or an ensemble member is often sent as a number.
    private sealed class TextConverter : JsonConverter<string>
    {
        public override string? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType == JsonTokenType.Number && reader.TryGetInt64(out var number)
                ? number.ToString(CultureInfo.InvariantCulture)
                : reader.GetString();

        public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value);
    }
}
