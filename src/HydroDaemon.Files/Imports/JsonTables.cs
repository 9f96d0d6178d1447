using System.Text.Json;
using System.Text.RegularExpressions;
using HydroDaemon.Planning;

namespace HydroDaemon.Files.Imports;

/// <summary>
/// Finds the series in a JSON answer and lists them as a table: arrays beside an array of times, lists of objects with a time, and pairs.
/// Names and units come from the objects around them.
/// </summary>
internal sealed partial class JsonTables
{
    private readonly List<TableRow> rows = [new(1, ["start", "end", "series", "unit", "value"])];

    public static Sheet Read(string text, string file)
    {
        try
        {
            using var document = JsonDocument.Parse(
                text,
                new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }
            );
            var tables = new JsonTables();
            tables.Walk(document.RootElement, "", "", file);
            return tables.rows.Count > 1
                ? Sheet.Of(file, "JSON", tables.rows)
                : throw new InputException($"{file}: the JSON holds no values with times.");
        }
        catch (JsonException error)
        {
            throw new InputException(
                file,
                1 + (error.LineNumber ?? 0),
                "this is not valid JSON. Was the download cut off?"
            );
        }
    }

    private static JsonElement? Member(JsonElement parent, Regex name) =>
        parent
            .EnumerateObject()
            .Where(member => name.IsMatch(member.Name))
            .Select(member => (JsonElement?)member.Value)
            .FirstOrDefault();

    private static string Text(JsonElement? value) =>
        value?.ValueKind switch
        {
            JsonValueKind.Number => Sheet.Exact(value.Value.GetDouble()),
            null or JsonValueKind.Null => "",
            _ => value.Value.ToString(),
        };

    private static bool IsValue(JsonElement value) =>
        value.ValueKind is JsonValueKind.Number or JsonValueKind.Null
        || (value.ValueKind == JsonValueKind.String && NumberColumn.IsNumber(value.GetString()));

    private static string Joined(string outer, string inner) =>
        outer.Length > 0 && inner is "value" or "values" or "data" or "price" ? outer : $"{outer} {inner}".Trim();

    private void Add(string start, string end, string name, string unit, JsonElement value) =>
        rows.Add(new(rows.Count, [start, end, name, unit, Text(value)]));

    private void Walk(JsonElement element, string name, string unit, string file)
    {
        if (element.ValueKind == JsonValueKind.Array)
        {
            foreach (var item in element.EnumerateArray())
            {
                if (item.ValueKind == JsonValueKind.Array && item.GetArrayLength() == 2 && IsValue(item[1]))
                {
                    Add(Text(item[0]), "", Joined(name, "value"), unit, item[1]);
                }
                else
                {
                    Walk(item, name, unit, file);
                }
            }
        }
        else if (element.ValueKind == JsonValueKind.Object)
        {
            var labels = element
                .EnumerateObject()
                .Where(member => Label().IsMatch(member.Name) && member.Value.ValueKind == JsonValueKind.String);
            name = string.Join(' ', labels.Select(member => member.Value.GetString()).Prepend(name)).Trim();
            unit = Text(Member(element, UnitName()) ?? Member(element, CurrencyName())) is { Length: > 0 } own
                ? own
                : unit;
            var (start, end) = (Member(element, StartName()), Text(Member(element, EndName())));
            var members = element
                .EnumerateObject()
                .Where(member =>
                    !Skipped().IsMatch(member.Name)
                    && !StartName().IsMatch(member.Name)
                    && !EndName().IsMatch(member.Name)
                )
                .ToList();
            var isRow =
                start is { ValueKind: JsonValueKind.String or JsonValueKind.Number }
                && members.TrueForAll(one => one.Value.ValueKind != JsonValueKind.Array);
            foreach (var member in members)
            {
                if (start is { ValueKind: JsonValueKind.Array } times)
                {
                    Beside(times, member.Value, Joined(name, member.Name), unit, file);
                }
                else if (isRow)
                {
                    var values =
                        member.Value.ValueKind == JsonValueKind.Object
                            ? member.Value.EnumerateObject().ToList()
                            : [member];
                    values
                        .FindAll(one => IsValue(one.Value))
                        .ForEach(one => Add(Text(start), end, Joined(name, one.Name), unit, one.Value));
                }
                else
                {
                    Walk(member.Value, name, unit, file);
                }
            }
        }
    }

    private void Beside(JsonElement times, JsonElement values, string name, string unit, string file)
    {
        var items = values.ValueKind == JsonValueKind.Array ? values.EnumerateArray().ToList() : [];
        foreach (var item in items.Where(item => item.ValueKind == JsonValueKind.Object))
        {
            item.EnumerateObject()
                .ToList()
                .ForEach(member => Beside(times, member.Value, Text(Member(item, Label())), unit, file));
        }

        if (items.Exists(IsValue))
        {
            foreach (
                var (time, value) in items.Count == times.GetArrayLength()
                    ? times.EnumerateArray().Zip(items)
                    : throw new InputException(
                        $"{file}: there are {times.GetArrayLength()} times, but {items.Count} values of '{name}'."
                    )
            )
            {
                Add(Text(time), "", name, unit, value);
            }
        }
    }

    [GeneratedRegex(
        "^(unix_seconds|times?|timestamps?|date_?time|date|(delivery_?|time_)?start(_?time(stamp)?)?|from|HourUTC|TimeUTC)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex StartName();

    [GeneratedRegex("^((delivery_?|time_)?end(_?time(stamp)?)?|to)$", RegexOptions.IgnoreCase)]
    private static partial Regex EndName();

    [GeneratedRegex("^(name|(delivery|price)?Area|stationName|parameterName)$", RegexOptions.IgnoreCase)]
    private static partial Regex Label();

    [GeneratedRegex("^units?$", RegexOptions.IgnoreCase)]
    private static partial Regex UnitName();

    [GeneratedRegex("^currency$", RegexOptions.IgnoreCase)]
    private static partial Regex CurrencyName();

    [GeneratedRegex("block|^(quality|correction|exchangeRate|areaAverages|id)$", RegexOptions.IgnoreCase)]
    private static partial Regex Skipped();
}
