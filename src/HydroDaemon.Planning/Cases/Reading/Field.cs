using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;
using NodaTime.Text;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>A place in a case file, which knows its path and line for error messages.</summary>
internal sealed partial class Field(YamlNode node, string file, string path, string name, long line)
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

    public static Field Root(string text, string file, IEnumerable<CaseEdit>? edits = null)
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
            ? new Field(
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

    public InputException Error(string cause) => new(file, line, path.Length == 0 ? cause : $"{path}: {cause}");

    /// <summary>The field's entries, which must all have one of the given names.</summary>
    public Section Section(params string[] known)
    {
        var entries = Entries();
        if (entries.Find(entry => !known.Contains(entry.Name)) is { } unknown)
        {
            throw unknown.Error(
                unknown.IsEmpty && unknown.IsNamedLikeDigits()
                    ? "a comma ends the number before this. Write numbers with a decimal point and without separators."
                    : $"unknown field '{unknown.Name}'. {Spelling.Suggest(unknown.Name, known)}"
            );
        }

        return new Section(this, entries.Where(entry => !entry.IsEmpty).ToDictionary(entry => entry.Name));
    }

    public List<Field> Entries()
    {
        if (node is not YamlMappingNode map)
        {
            return IsEmpty ? [] : throw Error("expected fields of the form 'name: value'.");
        }

        var entries = map
            .Children.Select(pair =>
            {
                var key = pair.Key is YamlScalarNode { Value: { Length: > 0 } text }
                    ? text
                    : throw Error("a name is missing.");
                return new Field(pair.Value, file, path.Length == 0 ? key : $"{path}.{key}", key, pair.Key.Start.Line);
            })
            .ToList();

        // YAML's merge key: the entries of an anchor, unless given here.
        var merged = entries
            .Where(e => e.Name == "<<")
            .SelectMany(e => e.IsList ? e.Items() : [e])
            .SelectMany(e => e.Entries());
        return [.. entries.Where(e => e.Name != "<<").Concat(merged).DistinctBy(e => e.Name)];
    }

    public List<Field> Items() =>
        node is YamlSequenceNode list
            ? [.. list.Children.Select((item, i) => new Field(item, file, $"{path}[{i}]", name, item.Start.Line))]
            : throw Error("expected a list, such as [1, 2].");

    public List<Field> Items(int count, string each)
    {
        var items = Items();
        return items.Count == count
            ? items
            : throw Error($"the list has {items.Count} entries, but needs {count}: one for each {each}.");
    }

    public List<Field> OneOrMore() => IsList ? Items() : [this];

    public string Text() =>
        node is YamlScalarNode { Value: { } text } && text.Trim().Length > 0
            ? text.Trim()
            : throw Error("expected a single word or number.");

    public string Yaml() => new YamlDotNet.Serialization.SerializerBuilder().Build().Serialize(node).Trim();

    public double Number()
    {
        var text = Text();
        if (
            !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            || !double.IsFinite(number)
        )
        {
            throw Error($"'{text}' is not a number. Write it with a decimal point, and without separators or a unit.");
        }

        return Math.Abs(number) <= Largest ? number : throw Error($"{text} is too large to plan with.");
    }

    public double NonNegative() =>
        Number() is var number and >= 0 ? number : throw Error($"must not be negative, but is {Text()}.");

    public double Positive() =>
        Number() is var number and > 0 ? number : throw Error($"must be above 0, but is {Text()}.");

    public double Share() =>
        Number() is var number and >= 0 and <= 1 ? number : throw Error($"must lie between 0 and 1, but is {Text()}.");

    public double PositiveShare() => Share() is var number and > 0 ? number : throw Error("must be above 0.");

    public int Integer(int least, int most) =>
        Number() is var number && number == Math.Floor(number) && number >= least && number <= most
            ? (int)number
            : throw Error($"must be a whole number from {least} to {most}, but is {Text()}.");

    public bool Flag() => Choice(("true", true), ("false", false), ("yes", true), ("no", false));

    public T Choice<T>(params (string Name, T Value)[] choices)
    {
        var text = Text();
        var index = Array.FindIndex(choices, choice => choice.Name.Equals(text, StringComparison.OrdinalIgnoreCase));
        return index >= 0
            ? choices[index].Value
            : throw Error($"'{text}' is not allowed here. {Spelling.Suggest(text, choices.Select(c => c.Name))}");
    }

    /// <summary>The index of the item that this field names.</summary>
    public int Reference(IReadOnlyList<string> names, string kind) => Find(Text(), names, kind);

    public int Find(string wanted, IReadOnlyList<string> names, string kind) =>
        names.ToList().IndexOf(wanted) is var index and >= 0
            ? index
            : throw Error($"there is no {kind} '{wanted}'. {Spelling.Suggest(wanted, names)}");

    public LocalDate Date() => Parsed(LocalDatePattern.Iso, "a date such as 2025-12-24");

    /// <summary>A date, which stands for the start or the end of its day; a local time; or a time with an offset.</summary>
    public Instant Instant(DateTimeZone zone, bool endOfDay)
    {
        // The year 9999 stands for no end, and has no day after it.
        var text =
            Text().Replace(' ', 'T') is var given && given.StartsWith("9999-", StringComparison.Ordinal)
                ? $"9996{given[4..]}"
                : given;
        var full = MinutesOnly().Replace(text, "$1:00$2");
        return LocalDatePattern.Iso.Parse(text) is { Success: true } day
                ? zone.StartOf(day.Value.PlusDays(endOfDay ? 1 : 0))
            : LocalDateTimePattern.ExtendedIso.Parse(full) is { Success: true } local
                ? zone.AtLeniently(local.Value).ToInstant()
            : OffsetDateTimePattern.ExtendedIso.Parse(full) is { Success: true } exact ? exact.Value.ToInstant()
            : throw Error($"'{Text()}' is not a date or a time such as 2026-03-02T06:00.");
    }

    public LocalTime Time() =>
        Parsed(
            LocalTimePattern.CreateWithInvariantCulture(Text().Length > 5 ? "H:mm:ss" : "H:mm"),
            "a time such as 13:30"
        );

    public Period Period()
    {
        var period = Parsed(PeriodPattern.Roundtrip, "an ISO 8601 period such as P7D or PT12H");
        return Text().Contains('-') || LongNumber().IsMatch(Text())
            ? throw Error("the period must be neither negative nor endless.")
            : period;
    }

    public Duration Duration() =>
        Period() is { Years: 0, Months: 0 } period
            ? period.ToDuration()
            : throw Error("give this in days or less, not in months.");

    private T Parsed<T>(IPattern<T> pattern, string expected) =>
        pattern.Parse(Text()) is { Success: true } parsed
            ? parsed.Value
            : throw Error($"'{Text()}' is not {expected}.");

    private bool IsNamedLikeDigits() => name.All(char.IsAsciiDigit);

    [GeneratedRegex(@"\d{6}|\d{3}Y")]
    private static partial Regex LongNumber();

    [GeneratedRegex(@"(T\d\d:\d\d)($|[Z+-])")]
    private static partial Regex MinutesOnly();
}

/// <summary>The checked entries of a field.</summary>
internal sealed class Section(Field owner, Dictionary<string, Field> entries)
{
    public Field? this[string name] => entries.GetValueOrDefault(name);

    public Field Required(string name, string why = "") =>
        this[name] ?? throw owner.Error($"'{name}' is missing{why}.");

    public void Refuse(string why, params string[] names)
    {
        if (names.Select(name => this[name]).FirstOrDefault(field => field is not null) is { } given)
        {
            throw given.Error(why);
        }
    }
}
