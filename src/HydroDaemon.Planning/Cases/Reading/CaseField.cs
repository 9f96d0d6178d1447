using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;
using NodaTime.Text;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>A place in a case file, which knows its path and line for error messages.</summary>
internal sealed partial class CaseField(YamlNode node, string file, string path, string name, long line)
{
    private const double Largest = 1e15;

    public string Name => name;

    public long Line => line;

    public bool IsList => node is YamlSequenceNode;

    public bool IsMap => node is YamlMappingNode;

    public bool IsNumber =>
        node is YamlScalarNode scalar
        && double.TryParse(scalar.Value, NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    private bool IsEmpty => node is YamlScalarNode { Style: ScalarStyle.Plain, Value: null or "" or "~" or "null" };

    public static CaseField ParseDocument(string text, string file, IEnumerable<CaseEdit>? edits = null)
    {
        var stream = new YamlStream();
        try
        {
            // People indent with tabs, which YAML forbids, and paste spaces that do not break. No JSON string holds a raw tab.
            text = text.TrimStart('\uFEFF').Replace('\u00A0', ' ');
            stream.Load(
                new StringReader(
                    text.TrimStart().StartsWith('{') || !text.Contains("\n ", StringComparison.Ordinal)
                        ? text.Replace("\t", "  ")
                        : text
                )
            );
        }
        catch (YamlException error)
        {
            throw new InputException(file, error.Start.Line, $"this is not valid YAML or JSON: {error.Message}");
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException)
        {
            throw new InputException(
                file,
                1,
                "this is not valid YAML or JSON. Look for a bracket or quote that is not closed."
            );
        }

        return stream.Documents.Count == 1
            ? new CaseField(
                (edits ?? []).Aggregate(stream.Documents[0].RootNode, (root, edit) => edit.ApplyTo(root)),
                file,
                "",
                "",
                1
            )
            : throw new InputException(
                file,
                1,
                stream.Documents.Count == 0 ? "the file is empty." : "a case file holds one document, not several."
            );
    }

    public InputException CreateError(string cause) => new(file, line, path.Length == 0 ? cause : $"{path}: {cause}");

    /// <summary>The field's entries, which must all have one of the given names.</summary>
    public CaseSection AsSection(params string[] known)
    {
        var entries = AsEntries();
        if (entries.Find(entry => !known.Contains(entry.Name)) is { } unknown)
        {
            throw unknown.CreateError(
                unknown.IsEmpty && unknown.IsNamedLikeDigits()
                    ? "a comma ends the number before this. Write numbers with a decimal point and without separators."
                    : $"unknown field '{unknown.Name}'. {Spelling.Suggest(unknown.Name, known)}"
            );
        }

        return new CaseSection(this, entries.Where(entry => !entry.IsEmpty).ToDictionary(entry => entry.Name));
    }

    public List<CaseField> AsEntries()
    {
        if (node is not YamlMappingNode map)
        {
            return IsEmpty ? [] : throw CreateError("expected fields of the form 'name: value'.");
        }

        var entries = map
            .Children.Select(pair =>
            {
                var key = pair.Key is YamlScalarNode { Value: { Length: > 0 } text }
                    ? text
                    : throw CreateError("a name is missing.");
                return new CaseField(
                    pair.Value,
                    file,
                    path.Length == 0 ? key : $"{path}.{key}",
                    key,
                    pair.Key.Start.Line
                );
            })
            .ToList();

        // YAML's merge key: the entries of an anchor, unless given here.
        var merged = entries
            .Where(e => e.Name == "<<")
            .SelectMany(e => e.IsList ? e.AsList() : [e])
            .SelectMany(e => e.AsEntries());
        return [.. entries.Where(e => e.Name != "<<").Concat(merged).DistinctBy(e => e.Name)];
    }

    public List<CaseField> AsList() =>
        node is YamlSequenceNode list
            ? [.. list.Children.Select((item, i) => new CaseField(item, file, $"{path}[{i}]", name, item.Start.Line))]
            : throw CreateError("expected a list, such as [1, 2].");

    public List<CaseField> AsList(int count, string each)
    {
        var items = AsList();
        return items.Count == count
            ? items
            : throw CreateError($"the list has {items.Count} entries, but needs {count}: one for each {each}.");
    }

    public List<CaseField> AsOneOrMore() => IsList ? AsList() : [this];

    public string AsText() =>
        node is YamlScalarNode { Value: { } text } && text.Trim().Length > 0
            ? text.Trim()
            : throw CreateError("expected a single word or number.");

    public string ToYaml() => new YamlDotNet.Serialization.SerializerBuilder().Build().Serialize(node).Trim();

    public double AsNumber()
    {
        var text = AsText();
        if (
            !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            || !double.IsFinite(number)
        )
        {
            throw CreateError(
                $"'{text}' is not a number. Write it with a decimal point, and without separators or a unit."
            );
        }

        return Math.Abs(number) <= Largest ? number : throw CreateError($"{text} is too large to plan with.");
    }

    public double AsNonNegative() =>
        AsNumber() is var number and >= 0 ? number : throw CreateError($"must not be negative, but is {AsText()}.");

    public double AsPositive() =>
        AsNumber() is var number and > 0 ? number : throw CreateError($"must be above 0, but is {AsText()}.");

    public double AsShare() =>
        AsNumber() is var number and >= 0 and <= 1
            ? number
            : throw CreateError($"must lie between 0 and 1, but is {AsText()}.");

    public double AsPositiveShare() => AsShare() is var number and > 0 ? number : throw CreateError("must be above 0.");

    public int AsInteger(int least, int most) =>
        AsNumber() is var number && number == Math.Floor(number) && number >= least && number <= most
            ? (int)number
            : throw CreateError($"must be a whole number from {least} to {most}, but is {AsText()}.");

    public bool AsBoolean() => AsChoice(("true", true), ("false", false), ("yes", true), ("no", false));

    public T AsChoice<T>(params (string Name, T Value)[] choices)
    {
        var text = AsText();
        var index = Array.FindIndex(choices, choice => choice.Name.Equals(text, StringComparison.OrdinalIgnoreCase));
        return index >= 0
            ? choices[index].Value
            : throw CreateError($"'{text}' is not allowed here. {Spelling.Suggest(text, choices.Select(c => c.Name))}");
    }

    /// <summary>The index of the item that this field names.</summary>
    public int AsIndexIn(IReadOnlyList<string> names, string kind) => FindIndex(AsText(), names, kind);

    public int FindIndex(string wanted, IReadOnlyList<string> names, string kind) =>
        names.ToList().IndexOf(wanted) is var index and >= 0
            ? index
            : throw CreateError($"there is no {kind} '{wanted}'. {Spelling.Suggest(wanted, names)}");

    public LocalDate AsDate() => Parsed(LocalDatePattern.Iso, "a date such as 2025-12-24");

    /// <summary>A date, which stands for the start or the end of its day; a local time; or a time with an offset.</summary>
    public Instant AsInstant(DateTimeZone zone, bool endOfDay)
    {
        // The year 9999 stands for no end, and has no day after it.
        var text =
            AsText().Replace(' ', 'T') is var given && given.StartsWith("9999-", StringComparison.Ordinal)
                ? $"9996{given[4..]}"
                : given;
        var full = MinutesOnly().Replace(text, "$1:00$2");
        return LocalDatePattern.Iso.Parse(text) is { Success: true } day
                ? zone.StartOfDay(day.Value.PlusDays(endOfDay ? 1 : 0))
            : LocalDateTimePattern.ExtendedIso.Parse(full) is { Success: true } local
                ? zone.AtLeniently(local.Value).ToInstant()
            : OffsetDateTimePattern.ExtendedIso.Parse(full) is { Success: true } exact ? exact.Value.ToInstant()
            : throw CreateError($"'{AsText()}' is not a date or a time such as 2026-03-02T06:00.");
    }

    public LocalTime AsTimeOfDay() =>
        Parsed(
            LocalTimePattern.CreateWithInvariantCulture(AsText().Length > 5 ? "H:mm:ss" : "H:mm"),
            "a time such as 13:30"
        );

    public Period AsPeriod()
    {
        var period = Parsed(PeriodPattern.Roundtrip, "an ISO 8601 period such as P7D or PT12H");
        return AsText().Contains('-') || LongNumber().IsMatch(AsText())
            ? throw CreateError("the period must be neither negative nor endless.")
            : period;
    }

    public Duration AsDuration() =>
        AsPeriod() is { Years: 0, Months: 0 } period
            ? period.ToDuration()
            : throw CreateError("give this in days or less, not in months.");

    private T Parsed<T>(IPattern<T> pattern, string expected) =>
        pattern.Parse(AsText()) is { Success: true } parsed
            ? parsed.Value
            : throw CreateError($"'{AsText()}' is not {expected}.");

    private bool IsNamedLikeDigits() => name.All(char.IsAsciiDigit);

    [GeneratedRegex(@"\d{6}|\d{3}Y")]
    private static partial Regex LongNumber();

    [GeneratedRegex(@"(T\d\d:\d\d)($|[Z+-])")]
    private static partial Regex MinutesOnly();
}

/// <summary>The checked entries of a field.</summary>
internal sealed class CaseSection(CaseField owner, Dictionary<string, CaseField> entries)
{
    public CaseField? this[string name] => entries.GetValueOrDefault(name);

    public CaseField GetRequired(string name, string why = "") =>
        this[name] ?? throw owner.CreateError($"'{name}' is missing{why}.");

    public void RejectFields(string why, params string[] names)
    {
        if (names.Select(name => this[name]).FirstOrDefault(field => field is not null) is { } given)
        {
            throw given.CreateError(why);
        }
    }
}
