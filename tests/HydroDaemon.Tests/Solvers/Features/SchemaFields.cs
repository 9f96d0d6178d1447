using System.Text.Json;
using System.Text.RegularExpressions;
using YamlDotNet.RepresentationModel;

namespace HydroDaemon.Tests.Solvers.Features;

/// <summary>
/// Names the fields of a case by their path without asset names and indexes, such as <c>turbines.head</c>.
/// </summary>
internal static class SchemaFields
{
    private static readonly JsonElement Schema = JsonDocument
        .Parse(File.ReadAllText(Project.File("config/case.schema.json")))
        .RootElement;

    /// <summary>
    /// Every field of the schema. The forms of a parameter, such as <c>byMonth</c>, are not fields of their own.
    /// </summary>
    public static IReadOnlySet<string> All { get; } = ListFields(Schema, prefix: "").ToHashSet();

    /// <summary>The fields that a change sets: those on its path, and those inside its value.</summary>
    public static IEnumerable<string> SetBy(string path, string yaml)
    {
        var stream = new YamlStream();
        stream.Load(new StringReader(yaml));
        return ListPaths(stream.Documents[0].RootNode, path).SelectMany(FieldsOnPath);
    }

    private static List<string> ListFields(JsonElement node, string prefix)
    {
        if (node.ValueKind != JsonValueKind.Object)
        {
            return [];
        }

        var fields = new List<string>();
        foreach (var keyword in node.EnumerateObject())
        {
            switch (keyword.Name)
            {
                case "properties":
                    foreach (var field in keyword.Value.EnumerateObject())
                    {
                        fields.Add(prefix + field.Name);
                        fields.AddRange(ListFields(field.Value, $"{prefix}{field.Name}."));
                    }

                    break;
                case "additionalProperties" or "items":
                    fields.AddRange(ListFields(keyword.Value, prefix));
                    break;
                case "oneOf" or "anyOf" or "allOf":
                    fields.AddRange(keyword.Value.EnumerateArray().SelectMany(form => ListFields(form, prefix)));
                    break;
                case "$ref" when keyword.Value.GetString() != "#/$defs/value":
                    var definition = keyword.Value.GetString()!.Split('/')[^1];
                    fields.AddRange(ListFields(Schema.GetProperty("$defs").GetProperty(definition), prefix));
                    break;
            }
        }

        return fields;
    }

    private static IEnumerable<string> ListPaths(YamlNode node, string path) =>
        node switch
        {
            YamlMappingNode map => map.Children.SelectMany(entry => ListPaths(entry.Value, $"{path}.{entry.Key}")),
            YamlSequenceNode list => list.Children.SelectMany(item => ListPaths(item, path)),
            _ => [path],
        };

    /// <summary>The fields along a path. A part that the schema does not know there is the name of an asset.</summary>
    private static IEnumerable<string> FieldsOnPath(string path)
    {
        var prefix = "";
        foreach (var part in Regex.Replace(path, @"\[\d+\]", "").Split('.'))
        {
            if (All.Contains(prefix + part))
            {
                yield return prefix + part;
                prefix += part + ".";
            }
        }
    }
}
