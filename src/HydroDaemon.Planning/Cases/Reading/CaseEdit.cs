using System.Globalization;
using HydroDaemon.Planning.Cases.Reading.Sizes;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>A case edit sets one field of a case file before the case is read, for a sweep or a variation.</summary>
/// <param name="Path">
/// The field, such as <c>reservoirs.lake.max</c> or <c>zones.market.price[0]</c>. It need not be in the file. A path
/// that ends in <c>.scale</c> multiplies the number or the series before it.
/// </param>
/// <param name="Value">The new content of the field, as YAML.</param>
internal sealed record CaseEdit(string Path, string Value)
{
    private const string ScaleKey = "scale";

    /// <summary>Parses <c>FIELD=VALUE,VALUE,...</c> into one edit for each value.</summary>
    public static List<CaseEdit> ParseAlternatives(string text)
    {
        // A value may hold commas of its own, in a list or a map, so the YAML parser has to tell the values apart.
        var equalsSign = text.IndexOf('=');
        var valuesText = text[(equalsSign + 1)..];
        if (equalsSign <= 0 || TryParseYaml($"[{valuesText}]") is not YamlSequenceNode { Children.Count: > 0 } list)
        {
            throw new InputException(
                $"'{text}' is not a field with its values, such as reservoirs.lake.max=80,100,120."
            );
        }

        // The parser does not tell where a list or a map ends, so each value runs up to the start of the next. Its
        // positions count the opening bracket, which is not part of the text.
        var starts = list.Select(value => (int)value.Start.Index - "[".Length).ToList();
        var ends = starts.Skip(1).Append(valuesText.Length);
        var path = text[..equalsSign].Trim();
        return [.. starts.Zip(ends, (start, end) => new CaseEdit(path, valuesText[start..end].Trim(' ', ',')))];
    }

    /// <summary>Returns a document with the edit made.</summary>
    /// <remarks>
    /// The nodes along the path are copied and not changed, because a YAML anchor may share them with other fields.
    /// </remarks>
    public YamlNode ApplyTo(YamlNode root)
    {
        var dottedPath = Path.Replace("[", ".").Replace("]", "");
        if (dottedPath.AsSpan().Count('.') >= CaseLimits.MaxDepth)
        {
            throw new InputException($"a field's path has more than {CaseLimits.MaxDepth} parts, which is the limit.");
        }

        return EditNode(root, dottedPath);
    }

    private static YamlNode? TryParseYaml(string text)
    {
        try
        {
            return LimitedParser.LoadDocuments(text, file: "the value") is [var document] ? document.RootNode : null;
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            return null;
        }
    }

    /// <summary>
    /// Finds the key with which a path begins. A name may itself contain dots, so the longest existing key that fits is
    /// taken. If none fits, the key runs up to the first dot.
    /// </summary>
    private static string FindFirstKey(YamlNode? node, string path)
    {
        var existingKeys = node is YamlMappingNode map ? map.Children.Keys.Select(key => key.ToString()) : [];
        var fittingKeys = existingKeys.Where(key => $"{path}.".StartsWith($"{key}.", StringComparison.Ordinal));
        return fittingKeys.MaxBy(key => key.Length) ?? path.Split('.')[0];
    }

    /// <summary>Returns a copy of a node in which the field at a path below it has the new value.</summary>
    /// <param name="node">The node, or null if the file does not have it yet.</param>
    /// <param name="path">The keys and list indexes from the node down to the field, joined by dots.</param>
    private YamlNode EditNode(YamlNode? node, string path)
    {
        if (path.Length == 0)
        {
            return TryParseYaml(Value) ?? throw new InputException($"{Path}: '{Value}' is no value.");
        }

        var key = FindFirstKey(node, path);
        var restOfPath = path.Length > key.Length ? path[(key.Length + 1)..] : "";
        if (node is YamlSequenceNode list)
        {
            return EditListItem(list, key, restOfPath);
        }

        if (node is YamlMappingNode map)
        {
            return EditMapEntry(map, key, restOfPath);
        }

        if (node is YamlScalarNode scalar && key == ScaleKey)
        {
            return ScaleScalar(scalar, path, restOfPath);
        }

        // Nothing stands here that could hold the key, so a new map takes the place.
        return EditMapEntry([], key, restOfPath);
    }

    private YamlSequenceNode EditListItem(YamlSequenceNode list, string key, string restOfPath)
    {
        var items = list.Children.ToList();
        if (!int.TryParse(key, out var index) || index < 0 || index >= items.Count)
        {
            throw new InputException(
                $"{Path}: there is a list of {items.Count} here, so '{key}' must be a place in it, counted from 0."
            );
        }

        items[index] = EditNode(items[index], restOfPath);
        return new YamlSequenceNode(items);
    }

    private YamlMappingNode EditMapEntry(YamlMappingNode map, string key, string restOfPath)
    {
        var entries = map.Children.ToList();
        var index = entries.FindIndex(entry => entry.Key.ToString() == key);
        if (index < 0)
        {
            entries.Add(new(key, EditNode(node: null, restOfPath)));
        }
        else
        {
            // The key's node is kept, because it knows the line that error messages name.
            var (keyNode, valueNode) = entries[index];
            entries[index] = new(keyNode, EditNode(valueNode, restOfPath));
        }

        return new YamlMappingNode(entries);
    }

    private YamlNode ScaleScalar(YamlScalarNode scalar, string path, string restOfPath)
    {
        if (
            path == ScaleKey
            && CaseField.TryParseNumber(scalar.Value, out var number)
            && CaseField.TryParseNumber(Value, out var factor)
        )
        {
            return new YamlScalarNode((number * factor).ToString(CultureInfo.InvariantCulture));
        }

        // Any other scalar is the name of a series, which is short for {series: name}. That form can take a scale.
        var longForm = new YamlMappingNode { { "series", scalar } };
        return EditMapEntry(longForm, ScaleKey, restOfPath);
    }
}
