using System.Globalization;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>A case with some fields changed.</summary>
internal sealed record CaseVariation(string Name, CaseEdit[] Edits);

/// <summary>Another value for one field of a case file.</summary>
/// <param name="Path">Such as <c>reservoirs.lake.max</c> or <c>zones.market.price[0]</c>.</param>
/// <param name="Value">As YAML.</param>
internal sealed record CaseEdit(string Path, string Value)
{
    /// <summary>The edits of <c>FIELD=VALUE,VALUE,...</c>.</summary>
    public static List<CaseEdit> ParseAlternatives(string text)
    {
        var sign = text.IndexOf('=');
        return sign > 0 && Parse($"[{text[(sign + 1)..]}]") is YamlSequenceNode { Children.Count: > 0 } values
            ?
            [
                .. values.Select(value => new CaseEdit(
                    text[..sign].Trim(),
                    text[(sign + (int)value.Start.Index)..(sign + End(value))].Trim(' ', ',')
                )),
            ]
            : throw new InputException(
                $"'{text}' is not a field with its values, such as reservoirs.lake.max=80,100,120."
            );

        // The parser does not tell where a list or a map ends.
        int End(YamlNode value) =>
            (int?)values.SkipWhile(one => !ReferenceEquals(one, value)).Skip(1).FirstOrDefault()?.Start.Index
            ?? (text.Length - sign);
    }

    public YamlNode ApplyTo(YamlNode root) => Edited(root, Path.Replace("[", ".").Replace("]", ""));

    private static YamlNode? Parse(string text)
    {
        try
        {
            var stream = new YamlStream();
            stream.Load(new StringReader(text));
            return stream.Documents is [var only] ? only.RootNode : null;
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            return null;
        }
    }

    private static bool IsNumber(string? text, out double number) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out number);

    // Nodes are copied on the way, since an anchor may share them with other fields.
    private YamlNode Edited(YamlNode? node, string path)
    {
        if (path.Length == 0)
        {
            return Parse(Value) ?? throw new InputException($"{Path}: '{Value}' is no value.");
        }

        var entries = (node as YamlMappingNode)?.Children.ToList() ?? [];
        var name = entries
            .Select(entry => $"{entry.Key}")
            .Where(key => $"{path}.".StartsWith($"{key}.", StringComparison.Ordinal))
            .MaxBy(key => key.Length)
            ?? path.Split('.')[0];
        var rest = path[Math.Min(path.Length, name.Length + 1)..];
        if (node is YamlSequenceNode list)
        {
            return int.TryParse(name, out var index) && index >= 0 && index < list.Children.Count
                ? new YamlSequenceNode(list.Select((item, i) => i == index ? Edited(item, rest) : item))
                : throw new InputException(
                    $"{Path}: there is a list of {list.Children.Count} here, so '{name}' must be a place in it, counted from 0."
                );
        }

        if (
            node is YamlScalarNode number
            && path == "scale"
            && IsNumber(number.Value, out var plain)
            && IsNumber(Value, out var factor)
        )
        {
            return new YamlScalarNode((plain * factor).ToString(CultureInfo.InvariantCulture));
        }

        // The name of a series is short for {series: name}.
        entries.AddRange(node is YamlScalarNode && name == "scale" ? [new("series", node)] : []);
        var place = entries.FindIndex(entry => $"{entry.Key}" == name);
        return new YamlMappingNode(
            place < 0
                ? entries.Append(new(name, Edited(null, rest)))
                : entries.Select((entry, i) => i == place ? new(entry.Key, Edited(entry.Value, rest)) : entry)
        );
    }
}
