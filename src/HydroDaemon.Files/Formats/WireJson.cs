using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using System.Text.Unicode;
using HydroDaemon.Files.Formats.Converters;
using NodaTime;
using NodaTime.Text;

namespace HydroDaemon.Files.Formats;

/// <summary>Reads and writes the JSON of messages, results and stored plans: camel case, and times in UTC.</summary>
internal static class WireJson
{
    private const int MinYear = 1800;
    private const int MaxYear = 2200;

    public static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        PropertyNameCaseInsensitive = true,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectNullableAnnotations = true,
        AllowDuplicateProperties = false,
        IgnoreReadOnlyProperties = true,
        Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
        TypeInfoResolver = new DefaultJsonTypeInfoResolver
        {
            Modifiers = { RefusePlanningType, QualityJsonConverter.Attach },
        },
        Converters =
        {
            new DateTimeOffsetJsonConverter(),
            new InstantJsonConverter(),
            new LocalDateJsonConverter(),
            new LenientStringJsonConverter(),
            new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower),
        },
    };

    /// <summary>
    /// Indents, and leaves quotes and signs unescaped. That suits people, and is unsafe inside a page.
    /// </summary>
    public static readonly JsonSerializerOptions ReadableOptions = new(Options)
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private static readonly JsonSerializerOptions ReadableLineOptions = new(ReadableOptions) { WriteIndented = false };

    // A time has seconds or not, and its offset has a colon (G) or not (I). Both kinds of offset may be "Z".
    private static readonly OffsetDateTimePattern[] TimePatterns =
    [
        OffsetDateTimePattern.CreateWithInvariantCulture("uuuu-MM-dd'T'HH:mm:ss;FFFFFFFFFo<G>"),
        OffsetDateTimePattern.CreateWithInvariantCulture("uuuu-MM-dd'T'HH:mm:ss;FFFFFFFFFo<I>"),
        OffsetDateTimePattern.CreateWithInvariantCulture("uuuu-MM-dd'T'HH:mmo<G>"),
        OffsetDateTimePattern.CreateWithInvariantCulture("uuuu-MM-dd'T'HH:mmo<I>"),
    ];

    public static string Write(object value) => JsonSerializer.Serialize(value, value.GetType(), Options);

    /// <summary>Writes a value on one line, with quotes and accents unescaped.</summary>
    public static string WriteReadableLine(object value) => JsonSerializer.Serialize(value, ReadableLineOptions);

    public static string WriteIndented(object value) => JsonSerializer.Serialize(value, ReadableOptions) + "\n";

    public static T Read<T>(string text) =>
        JsonSerializer.Deserialize<T>(text, Options) ?? throw new JsonException("The document is empty.");

    /// <summary>Reads an ISO 8601 time with an offset. Returns null for any other text.</summary>
    public static Instant? ParseTime(string text)
    {
        var normalized = text.Trim().ToUpperInvariant().Replace(' ', 'T');
        foreach (var pattern in TimePatterns)
        {
            var parsed = pattern.Parse(normalized);
            if (parsed.Success && IsPlausibleYear(parsed.Value.Year))
            {
                return parsed.Value.ToInstant();
            }
        }

        return null;
    }

    /// <summary>Whether a year can be meant. Others come from typing errors, or from a sender's unset time.</summary>
    public static bool IsPlausibleYear(int year) => year is >= MinYear and <= MaxYear;

    public static string FormatTime(Instant time) => InstantPattern.ExtendedIso.Format(time);

    public static string FormatTimeForId(Instant time) => $"{time:uuuuMMdd'T'HHmmss'Z'}";

    /// <summary>
    /// Keeps ten significant digits. That is more than any input has, and drops the noise of arithmetic.
    /// </summary>
    public static double RoundToTenDigits(double number)
    {
        var text = number.ToString("G10", CultureInfo.InvariantCulture);
        return double.Parse(text, CultureInfo.InvariantCulture).WithoutNegativeZero();
    }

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
}
