using System.Globalization;
using HydroDaemon.Planning.Cases.Reading.Sizes;
using YamlDotNet.RepresentationModel;
using YamlDotNet.Serialization;

namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>A case field is one place in a case file: a scalar, a list or a map, with its path and line.</summary>
/// <remarks>
/// Each <c>As…</c> method reads the field in one way, and throws an <see cref="InputException"/> that names the place
/// if the field does not fit. <see cref="TimeFields"/> adds those for dates and times.
/// </remarks>
/// <param name="node">What stands at the place.</param>
/// <param name="file">The name of the file, for error messages.</param>
/// <param name="parent">The list or map that holds the field, or null for the outermost one.</param>
/// <param name="name">The key under which the field stands. An item of a list has the key of the list.</param>
/// <param name="line">The line of the key or the item, counted from 1.</param>
/// <param name="listIndex">The place of an item in its list.</param>
internal sealed class CaseField(
    YamlNode node,
    string file,
    CaseField? parent,
    string name,
    long line,
    int? listIndex = null
)
{
    // No real plant or market has larger numbers, and solvers cannot compute with them.
    private const double MaxMagnitude = 1e15;

    // In YAML, `<<: *anchor` copies the entries of another map into this one.
    private const string MergeKey = "<<";

    private static readonly OrderedDictionary<string, bool> Booleans = new()
    {
        ["true"] = true,
        ["false"] = false,
        ["yes"] = true,
        ["no"] = false,
    };

    // Some maps are asked for their entries once for every asset, and their merges are followed only once.
    private List<CaseField>? knownEntries;

    public string Name => name;

    public long Line => line;

    /// <summary>For the outermost field, the names and values of the document with its aliases written out.</summary>
    public int ElementCount { get; private init; }

    public bool IsList => node is YamlSequenceNode;

    public bool IsMap => node is YamlMappingNode;

    public bool IsNumber => node is YamlScalarNode scalar && TryParseNumber(scalar.Value, out _);

    /// <summary>Whether it is YAML's null: a key with nothing after it, or an unquoted ~ or null.</summary>
    private bool IsEmpty =>
        node is YamlScalarNode { Style: YamlDotNet.Core.ScalarStyle.Plain, Value: null or "" or "~" or "null" };

    /// <summary>Opens the outermost field of a document.</summary>
    /// <exception cref="InputException">Aliases make the document endless, or larger than the limits.</exception>
    public static CaseField CreateRoot(YamlNode root, string file) =>
        new(root, file, parent: null, name: "", line: 1) { ElementCount = AliasExpansion.CountElements(root, file) };

    /// <summary>Parses a number as case files write it: with a decimal point, and perhaps an exponent.</summary>
    public static bool TryParseNumber(string? text, out double number) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out number);

    /// <summary>Creates the exception for a mistake in this field, with its file, line and path.</summary>
    public InputException CreateError(string cause) =>
        new(file, line, parent is null ? cause : $"{FormatPath()}: {cause}");

    /// <summary>Reads a map that may only have the given keys. An empty entry counts as left out.</summary>
    public CaseSection AsSection(params string[] known)
    {
        var entries = AsEntries();
        var unknown = entries.Find(entry => !known.Contains(entry.Name));
        if (unknown is not null)
        {
            throw unknown.CreateUnknownFieldError(known);
        }

        return new CaseSection(this, entries.Where(entry => !entry.IsEmpty).ToDictionary(entry => entry.Name));
    }

    /// <summary>Reads a map whose keys the user chooses, such as the names of assets, in the file's order.</summary>
    public List<CaseField> AsEntries()
    {
        if (IsEmpty)
        {
            return [];
        }

        if (node is not YamlMappingNode map)
        {
            throw CreateError("expected fields of the form 'name: value'.");
        }

        knownEntries ??= ListEntries(map);
        return [.. knownEntries];
    }

    public List<CaseField> AsList()
    {
        if (node is YamlSequenceNode { Children.Count: > CaseLimits.MaxListItems })
        {
            throw CreateError($"the list has more than {CaseLimits.MaxListItems:N0} entries, which is the limit.");
        }

        return AsLongList();
    }

    /// <summary>Reads a list that runs over stages, blocks or nodes, and so has no limit of its own.</summary>
    public List<CaseField> AsLongList()
    {
        if (node is not YamlSequenceNode list)
        {
            throw CreateError("expected a list, such as [1, 2].");
        }

        return [.. list.Select((item, index) => new CaseField(item, file, this, name, item.Start.Line, index))];
    }

    /// <summary>Reads a list that must have exactly so many items.</summary>
    /// <param name="count">The number of items.</param>
    /// <param name="oneForEach">What each item stands for, such as "stage", for the error message.</param>
    public List<CaseField> AsList(int count, string oneForEach)
    {
        var items = AsLongList();
        if (items.Count != count)
        {
            throw CreateError($"the list has {items.Count} entries, but needs {count}: one for each {oneForEach}.");
        }

        return items;
    }

    /// <summary>Reads a list, or a single item that stands for a list of one. The list may be empty.</summary>
    public List<CaseField> AsOneOrMore() => IsList ? AsList() : [this];

    /// <summary>Reads a scalar that is not blank, and trims it.</summary>
    public string AsText()
    {
        if (node is not YamlScalarNode scalar || string.IsNullOrWhiteSpace(scalar.Value))
        {
            throw CreateError("expected a single word or number.");
        }

        return scalar.Value.Trim();
    }

    /// <summary>Writes whatever the field holds as YAML again.</summary>
    public string ToYaml() => new SerializerBuilder().Build().Serialize(node).Trim();

    /// <summary>Reads a finite number of either sign.</summary>
    public double AsNumber()
    {
        var text = AsText();
        if (!TryParseNumber(text, out var number) || !double.IsFinite(number))
        {
            throw CreateError(
                $"'{text}' is not a number. Write it with a decimal point, and without separators or a unit."
            );
        }

        if (Math.Abs(number) > MaxMagnitude)
        {
            throw CreateError($"{text} is too large to plan with.");
        }

        return number;
    }

    public double AsNonNegative()
    {
        var number = AsNumber();
        if (number < 0)
        {
            throw CreateError($"must not be negative, but is {AsText()}.");
        }

        return number;
    }

    public double AsPositive()
    {
        var number = AsNumber();
        if (number <= 0)
        {
            throw CreateError($"must be above 0, but is {AsText()}.");
        }

        return number;
    }

    /// <summary>Reads a number from 0 to 1, both included.</summary>
    public double AsShare()
    {
        var number = AsNumber();
        if (number is < 0 or > 1)
        {
            throw CreateError($"must lie between 0 and 1, but is {AsText()}.");
        }

        return number;
    }

    /// <summary>Reads a number above 0 and at most 1.</summary>
    public double AsPositiveShare()
    {
        var share = AsShare();
        if (share == 0)
        {
            throw CreateError("must be above 0.");
        }

        return share;
    }

    /// <summary>Reads a whole number within two limits, both included.</summary>
    public int AsInteger(int min, int max)
    {
        var number = AsNumber();
        if (!double.IsInteger(number) || number < min || number > max)
        {
            throw CreateError($"must be a whole number from {min} to {max}, but is {AsText()}.");
        }

        return (int)number;
    }

    public bool AsBoolean() => AsChoice(Booleans);

    /// <summary>Reads one of some words, in any letter case, and returns what it stands for.</summary>
    /// <param name="choices">The words with their meanings, in the order in which an error lists them.</param>
    public T AsChoice<T>(OrderedDictionary<string, T> choices)
    {
        var text = AsText();
        foreach (var (word, meaning) in choices)
        {
            if (word.Equals(text, StringComparison.OrdinalIgnoreCase))
            {
                return meaning;
            }
        }

        throw CreateError($"'{text}' is not allowed here. {Spelling.Suggest(text, choices.Keys)}");
    }

    /// <summary>Reads a reference to something by its name, and returns the index of that name.</summary>
    /// <param name="names">The names that exist.</param>
    /// <param name="kind">What they name, such as "zone", for the error message.</param>
    public int AsIndexIn(List<string> names, string kind) => FindIndex(AsText(), names, kind);

    /// <summary>Like <see cref="AsIndexIn"/>, for a name that is not the field's own text, such as its key.</summary>
    public int FindIndex(string wanted, List<string> names, string kind)
    {
        var index = names.IndexOf(wanted);
        if (index < 0)
        {
            throw CreateError($"there is no {kind} '{wanted}'. {Spelling.Suggest(wanted, names)}");
        }

        return index;
    }

    /// <summary>Writes the way from the top of the file, such as <c>zones.market.price[0]</c>.</summary>
    private string FormatPath()
    {
        var parentPath = parent?.FormatPath() ?? "";
        if (listIndex is { } index)
        {
            return $"{parentPath}[{index}]";
        }

        return parentPath.Length == 0 ? name : $"{parentPath}.{name}";
    }

    private List<CaseField> ListEntries(YamlMappingNode map)
    {
        var entries = map.Children.Select(pair => CreateEntry(pair.Key, pair.Value)).ToList();
        var ownEntries = entries.Where(entry => entry.Name != MergeKey);
        var mergedMaps = entries.Where(entry => entry.Name == MergeKey).SelectMany(merge => merge.AsOneOrMore());
        var mergedEntries = mergedMaps.SelectMany(merged => merged.AsEntries());

        // Of entries with the same key the first is kept, so the map's own overrule those that are merged in.
        var allEntries = ownEntries.Concat(mergedEntries).DistinctBy(entry => entry.Name).ToList();
        if (allEntries.Count > CaseLimits.MaxMapEntries)
        {
            throw CreateError($"there are more than {CaseLimits.MaxMapEntries:N0} entries, which is the limit.");
        }

        return allEntries;
    }

    private CaseField CreateEntry(YamlNode keyNode, YamlNode value)
    {
        if (keyNode is not YamlScalarNode { Value: { Length: > 0 } key })
        {
            throw CreateError("a name is missing.");
        }

        return new CaseField(value, file, this, key, keyNode.Start.Line);
    }

    private InputException CreateUnknownFieldError(string[] known)
    {
        // YAML reads {max: 1,500} as the entry `max: 1` followed by a key `500` without a value.
        var isRestOfNumber = IsEmpty && name.All(char.IsAsciiDigit);
        if (isRestOfNumber)
        {
            return CreateError(
                "a comma ends the number before this. Write numbers with a decimal point and without separators."
            );
        }

        return CreateError($"unknown field '{name}'. {Spelling.Suggest(name, known)}");
    }
}
