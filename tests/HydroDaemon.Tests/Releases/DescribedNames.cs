using System.Text.Json.Nodes;

namespace HydroDaemon.Tests.Releases;

/// <summary>Lists the routes, parameters, exchanges, fields and words of a description, each after the names that lead to it.</summary>
internal sealed class DescribedNames
{
    private const string ComponentPrefix = "#/components/schemas/";

    private readonly JsonNode document;
    private readonly List<string> lines = [];

    private DescribedNames(JsonNode document) => this.document = document;

    /// <param name="path">An OpenAPI document, an AsyncAPI document or a JSON schema in the checkout.</param>
    public static List<string> List(string path)
    {
        var document = JsonNode.Parse(File.ReadAllText(Project.File(path)))!;
        var documentName = Path.GetFileName(path).Split('.')[0];
        var names = new DescribedNames(document);
        names.Visit(document, documentName);
        return names.lines;
    }

    private void Visit(JsonNode? node, string trail)
    {
        if (node is JsonArray items)
        {
            foreach (var item in items)
            {
                Visit(item, trail);
            }
        }
        else if (node is JsonObject members)
        {
            foreach (var (keyword, value) in members)
            {
                VisitMember(keyword, value, trail);
            }
        }
    }

    private void VisitMember(string keyword, JsonNode? value, string trail)
    {
        switch (keyword)
        {
            case "properties" or "paths" or "channels" or "schemas" or "$defs" when value is JsonObject named:
                VisitNamed(named, trail);
                break;
            case "enum" when value is JsonArray words:
                lines.AddRange(words.Select(word => $"{trail} = {word}"));
                break;
            case "parameters" when value is JsonArray parameters:
                lines.AddRange(parameters.Select(parameter => $"{trail} ?{parameter!["name"]}"));
                break;
            case "address" when value is JsonValue exchange:
                lines.Add($"{trail} at {exchange}");
                break;
            case "$ref" when value is JsonValue reference:
                VisitComponent(reference.ToString(), trail);
                break;
            default:
                Visit(value, trail);
                break;
        }
    }

    private void VisitNamed(JsonObject named, string trail)
    {
        foreach (var (name, value) in named)
        {
            lines.Add($"{trail} {name}");
            Visit(value, $"{trail} {name}");
        }
    }

    // The JSON is the same whether a schema is written in place or as a component, so both give the same lines.
    private void VisitComponent(string reference, string trail)
    {
        if (reference.StartsWith(ComponentPrefix, StringComparison.Ordinal))
        {
            var name = reference[ComponentPrefix.Length..];
            Visit(document["components"]!["schemas"]![name], trail);
        }
    }
}
