using System.Text.Json;
using System.Text.RegularExpressions;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning;

namespace HydroDaemon.Files.Imports.Sheets;

/// <summary>Finds the series in a JSON document, and lists them as a sheet with one value in each row.</summary>
/// <remarks>
/// Three shapes are understood, at any depth. Names and units come from the objects around them.
/// <list type="bullet">
/// <item>Pairs: <c>[["2025-01-01", 5], …]</c></item>
/// <item>Records: <c>[{"time": "2025-01-01", "price": 5}, …]</c></item>
/// <item>Parallel arrays: <c>{"time": ["2025-01-01", …], "price": [5, …]}</c></item>
/// </list>
/// </remarks>
internal sealed partial class JsonTables
{
    private static readonly JsonDocumentOptions LenientOptions = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = FileLimits.MaxDepth,
    };

    private readonly List<TableRow> rows = [];
    private readonly string file;

    private JsonTables(string file) => this.file = file;

    public static Sheet Read(byte[] bytes, string file)
    {
        using var document = Parse(bytes, file);
        var tables = new JsonTables(file);
        try
        {
            tables.VisitElement(document.RootElement, new SeriesLabel(Name: "", Unit: ""));
        }
        catch (InvalidOperationException)
        {
            // The parser notices an escape that is half of a character only when the text is asked for.
            throw new InputException($"{file}: this is not valid JSON. A text in it has a broken \\u escape.");
        }
        if (tables.rows.Count == 0)
        {
            throw new InputException($"{file}: the JSON holds no values with times.");
        }

        var header = new TableRow(1, ["start", "end", "series", "unit", "value"]);
        var sheet = Sheet.FromRows(file, "JSON", tables.rows.Prepend(header));
        return sheet with { OpeningText = FormatDetector.ReadOpening(bytes) };
    }

    private static JsonDocument Parse(byte[] bytes, string file)
    {
        try
        {
            return JsonDocument.Parse(TextFile.Decode(bytes), LenientOptions);
        }
        catch (JsonException error)
        {
            var line = 1 + (error.LineNumber ?? 0);
            // The parser has no other way to tell its limit from a mistake.
            var cause = error.Message.Contains("maximum configured depth", StringComparison.Ordinal)
                ? $"the JSON is nested more than {FileLimits.MaxDepth} deep, which is the limit."
                : "this is not valid JSON. Was the download cut off?";
            throw new InputException(file, line, cause);
        }
    }

    private void VisitElement(JsonElement element, SeriesLabel label)
    {
        RequireShortName(label);
        if (element.ValueKind == JsonValueKind.Array)
        {
            VisitArray(element, label);
        }
        else if (element.ValueKind == JsonValueKind.Object)
        {
            VisitObject(element, label);
        }
    }

    private void VisitArray(JsonElement array, SeriesLabel label)
    {
        foreach (var item in array.EnumerateArray())
        {
            if (IsTimeValuePair(item))
            {
                AddRow(start: item[0], end: "", label.ForMember("value"), value: item[1]);
            }
            else
            {
                VisitElement(item, label);
            }
        }
    }

    private void VisitObject(JsonElement element, SeriesLabel outerLabel)
    {
        var label = ReadLabel(element, outerLabel);
        var start = FindMember(element, StartMemberName());
        var end = FormatCell(FindMember(element, EndMemberName()));
        var members = element.EnumerateObject().Where(MayHoldValues).ToList();
        var isRecord =
            start?.ValueKind is JsonValueKind.String or JsonValueKind.Number
            && members.TrueForAll(member => member.Value.ValueKind != JsonValueKind.Array);

        foreach (var member in members)
        {
            if (start is { ValueKind: JsonValueKind.Array } times)
            {
                AddParallelArray(times, member.Value, label.ForMember(member.Name));
            }
            else if (isRecord)
            {
                AddRecordMember(start!.Value, end, member, label);
            }
            else
            {
                VisitElement(member.Value, label);
            }
        }
    }

    /// <summary>Adds a record's member: one value, or an object of values such as the prices by area.</summary>
    private void AddRecordMember(JsonElement start, string end, JsonProperty member, SeriesLabel label)
    {
        var isObject = member.Value.ValueKind == JsonValueKind.Object;
        List<JsonProperty> fields = isObject ? [.. member.Value.EnumerateObject()] : [member];
        foreach (var field in fields.Where(field => IsValue(field.Value)))
        {
            AddRow(start, end, label.ForMember(field.Name), field.Value);
        }
    }

    /// <summary>Adds an array that stands beside an array of times. It holds values, or named series of them.</summary>
    private void AddParallelArray(JsonElement times, JsonElement array, SeriesLabel label)
    {
        if (array.ValueKind != JsonValueKind.Array)
        {
            return;
        }

        var items = array.EnumerateArray().ToList();
        foreach (var series in items.Where(item => item.ValueKind == JsonValueKind.Object))
        {
            AddNamedSeries(times, series, label.Unit);
        }

        if (!items.Exists(IsValue))
        {
            return;
        }

        if (items.Count != times.GetArrayLength())
        {
            throw new InputException(
                $"{file}: there are {times.GetArrayLength()} times, but {items.Count} values of '{label.Name}'."
            );
        }

        foreach (var (time, value) in times.EnumerateArray().Zip(items))
        {
            AddRow(time, end: "", label, value);
        }
    }

    /// <summary>Adds an object such as <c>{"name": "Solar", "data": [0, 5]}</c>.</summary>
    private void AddNamedSeries(JsonElement times, JsonElement series, string unit)
    {
        var label = new SeriesLabel(FormatCell(FindMember(series, LabelMemberName())), unit);
        foreach (var member in series.EnumerateObject())
        {
            AddParallelArray(times, member.Value, label);
        }
    }

    private void RequireShortName(SeriesLabel label)
    {
        if (label.Name.Length > FileLimits.MaxJsonNameLength)
        {
            throw new InputException(
                $"{file}: the name '{Excerpt.Shorten(label.Name)}' has more than {FileLimits.MaxJsonNameLength:N0} "
                    + "characters, which is the limit."
            );
        }
    }

    private void AddRow(JsonElement start, string end, SeriesLabel label, JsonElement value)
    {
        RequireShortName(label);
        // The parser does not keep lines, so a message gives the number of the value instead.
        var line = rows.Count + 1;
        rows.Add(new TableRow(line, [FormatCell(start), end, label.Name, label.Unit, FormatCell(value)]));
    }

    /// <summary>
    /// Extends the name from the objects around by an object's own, and takes its unit if it has one.
    /// </summary>
    private static SeriesLabel ReadLabel(JsonElement element, SeriesLabel outerLabel)
    {
        var ownNames = element
            .EnumerateObject()
            .Where(member => LabelMemberName().IsMatch(member.Name) && member.Value.ValueKind == JsonValueKind.String)
            .Select(member => member.Value.GetString());
        var name = string.Join(' ', ownNames.Prepend(outerLabel.Name)).Trim();

        var ownUnit = FormatCell(FindMember(element, UnitMemberName()) ?? FindMember(element, CurrencyMemberName()));
        return new SeriesLabel(name, ownUnit.Length > 0 ? ownUnit : outerLabel.Unit);
    }

    private static JsonElement? FindMember(JsonElement element, Regex name)
    {
        foreach (var member in element.EnumerateObject())
        {
            if (name.IsMatch(member.Name))
            {
                return member.Value;
            }
        }

        return null;
    }

    private static bool MayHoldValues(JsonProperty member) =>
        !IgnoredMemberName().IsMatch(member.Name)
        && !StartMemberName().IsMatch(member.Name)
        && !EndMemberName().IsMatch(member.Name);

    private static bool IsTimeValuePair(JsonElement element) =>
        element.ValueKind == JsonValueKind.Array && element.GetArrayLength() == 2 && IsValue(element[1]);

    /// <summary>Whether an element is a number, a number in quotes, or null for a gap.</summary>
    private static bool IsValue(JsonElement element) =>
        element.ValueKind is JsonValueKind.Number or JsonValueKind.Null
        || (element.ValueKind == JsonValueKind.String && NumberCell.IsNumber(element.GetString()));

    private static string FormatCell(JsonElement? element) =>
        element?.ValueKind switch
        {
            null or JsonValueKind.Null => "",
            JsonValueKind.Number => Sheet.FormatNumber(element.Value.GetDouble()),
            _ => element.Value.ToString(),
        };

    /// <summary>Matches <c>time</c>, <c>unix_seconds</c>, <c>deliveryStart</c> and <c>start_timestamp</c>.</summary>
    [GeneratedRegex(
        "^(unix_seconds|times?|timestamps?|date_?time|date|(delivery_?|time_)?start(_?time(stamp)?)?|from"
            + "|HourUTC|TimeUTC)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex StartMemberName();

    /// <summary>Matches <c>end</c>, <c>deliveryEnd</c>, <c>time_end</c> and <c>to</c>.</summary>
    [GeneratedRegex("^((delivery_?|time_)?end(_?time(stamp)?)?|to)$", RegexOptions.IgnoreCase)]
    private static partial Regex EndMemberName();

    /// <summary>Matches the members that name a series, such as <c>name</c> and <c>PriceArea</c>.</summary>
    [GeneratedRegex("^(name|(delivery|price)?Area|stationName|parameterName)$", RegexOptions.IgnoreCase)]
    private static partial Regex LabelMemberName();

    /// <summary>Matches <c>unit</c> and <c>units</c>.</summary>
    [GeneratedRegex("^units?$", RegexOptions.IgnoreCase)]
    private static partial Regex UnitMemberName();

    /// <summary>Matches <c>currency</c>.</summary>
    [GeneratedRegex("^currency$", RegexOptions.IgnoreCase)]
    private static partial Regex CurrencyMemberName();

    /// <summary>Matches flags and summaries, such as <c>quality</c> and <c>blockPriceAggregates</c>.</summary>
    [GeneratedRegex("block|^(quality|correction|exchangeRate|areaAverages|id)$", RegexOptions.IgnoreCase)]
    private static partial Regex IgnoredMemberName();

    /// <summary>The name and the unit that hold for the values inside an element. Either may be empty.</summary>
    private readonly record struct SeriesLabel(string Name, string Unit)
    {
        /// <summary>Appends a member's name, unless there is a name already and the member's tells nothing.</summary>
        public SeriesLabel ForMember(string memberName)
        {
            var isGeneric = memberName is "value" or "values" or "data" or "price";
            return isGeneric && Name.Length > 0 ? this : this with { Name = $"{Name} {memberName}".Trim() };
        }
    }
}
