using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Service.Messaging;

/// <summary>The fields of one inbound contract, and the checks on them that the JSON serializer does not make.</summary>
internal sealed class MessageSchema
{
    private const int MaxNameLength = 200;

    // The reason for an override is the only text that is prose and not a name.
    private const string ReasonField = "reason";
    private const int MaxReasonLength = 2000;

    private static readonly Dictionary<Type, string> DescriptionByFieldType = new()
    {
        [typeof(DateTimeOffset)] = "a time with an offset, such as 2024-03-31T22:00:00Z",
        [typeof(double)] = "a number",
        [typeof(int)] = "a whole number",
        [typeof(bool)] = "true or false",
        [typeof(string)] = "text",
        [typeof(IReadOnlyList<double?>)] = "a list of numbers, with null for a gap",
        [typeof(IReadOnlyList<ForwardProduct>)] =
            "part of a list of products, each with the times start and end, a profile and a price",
    };

    private readonly Dictionary<string, JsonPropertyInfo> fieldByName;
    private readonly string[] requiredNames;

    public MessageSchema(Type contract)
    {
        TypeInfo = WireJson.Options.GetTypeInfo(contract);
        fieldByName = TypeInfo.Properties.ToDictionary(field => field.Name, StringComparer.OrdinalIgnoreCase);
        requiredNames = [.. TypeInfo.Properties.Where(field => field.IsRequired).Select(field => field.Name)];
    }

    public JsonTypeInfo TypeInfo { get; }

    /// <summary>Whether a name or an id is short enough, and safe to write to a log.</summary>
    public static bool IsAcceptableName(string text) => IsAcceptableText(text, MaxNameLength);

    /// <summary>Refuses a field that is misspelt or missing, and text that is unfit. A null counts as absent.</summary>
    public void CheckFields(JsonElement message)
    {
        var givenNames = new HashSet<string>(fieldByName.Count, StringComparer.OrdinalIgnoreCase);
        foreach (var field in message.EnumerateObject())
        {
            if (field.Value.ValueKind == JsonValueKind.Null)
            {
                continue;
            }

            var name = field.Name;
            givenNames.Add(name);
            if (!fieldByName.ContainsKey(name))
            {
                CheckSpelling(name, message);
            }
            else if (field.Value.ValueKind == JsonValueKind.String && name != QualityFlags.FieldName)
            {
                CheckText(name, field.Value.GetString()!);
            }
        }

        CheckRequiredFields(givenNames);
    }

    /// <summary>Puts an error of the JSON serializer in the sender's terms.</summary>
    public string ExplainError(JsonException error)
    {
        // The serializer's path looks like "$.values[3]".
        var path = error.Path?.TrimStart('$', '.') ?? "";
        var name = path.Split('[')[0];
        if (!fieldByName.TryGetValue(name, out var field))
        {
            return "a field is given twice.";
        }

        var fieldType = Nullable.GetUnderlyingType(field.PropertyType) ?? field.PropertyType;
        return $"'{path}' must be {DescriptionByFieldType[fieldType]}, given once.";
    }

    private static void CheckText(string name, string text)
    {
        var maxLength = name == ReasonField ? MaxReasonLength : MaxNameLength;
        if (!IsAcceptableText(text, maxLength))
        {
            throw new InputException($"'{name}' is too long, or holds a control character.");
        }
    }

    private static bool IsAcceptableText(string text, int maxLength) =>
        text.Length <= maxLength && !text.Any(char.IsControl);

    // A field of the sender's own is ignored, unless it resembles one that is absent: to ignore 'forcast' would turn
    // a forecast into a measurement.
    private void CheckSpelling(string unknownName, JsonElement message)
    {
        foreach (var field in TypeInfo.Properties)
        {
            // A sender's own 'quantity' is no misspelt 'quality', and to ignore a good one does no harm.
            if (field.Name == QualityFlags.FieldName && !QualityFlags.SaysBad(message.GetProperty(unknownName)))
            {
                continue;
            }

            if (Spelling.IsNearMatch(unknownName, field.Name) && !message.TryGetProperty(field.Name, out _))
            {
                throw new InputException($"unknown field '{unknownName}'. Did you mean '{field.Name}'?");
            }
        }
    }

    private void CheckRequiredFields(HashSet<string> givenNames)
    {
        if (givenNames.IsSupersetOf(requiredNames))
        {
            return;
        }

        var missing = requiredNames.Where(name => !givenNames.Contains(name)).Select(name => $"'{name}'").ToList();
        var verb = missing.Count == 1 ? "is" : "are";
        throw new InputException($"{string.Join(", ", missing)} {verb} missing.");
    }
}
