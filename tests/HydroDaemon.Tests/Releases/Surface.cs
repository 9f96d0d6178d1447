using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using HydroDaemon.Commands;

namespace HydroDaemon.Tests.Releases;

/// <summary>What programs can be written against, a line each. The libraries' types are in their <c>PublicAPI</c> files.</summary>
internal static class Surface
{
    public static IEnumerable<string> Lines() =>
        Commands()
            .Concat(Names("docs/openapi.json"))
            .Concat(Names("docs/asyncapi.json"))
            .Concat(Names("config/case.schema.json"))
            .Concat(Listed("operations", "metric", "hydrodaemon_\\w+"))
            .Concat(Listed("runbook", "alert", "[a-z-]+"))
            .Distinct()
            .Order(StringComparer.Ordinal);

    private static IEnumerable<string> Commands() =>
        CommandLine
            .CreateRootCommand(new Terminal(TextWriter.Null, TextWriter.Null))
            .Subcommands.SelectMany(command =>
                command
                    .Options.Select(option => option.Name)
                    .Concat(command.Arguments.Select((argument, i) => $"argument {i + 1}"))
                    .Select(part => $"command {command.Name} {part}")
                    .Append($"command {command.Name}")
            );

    // Other tests hold these tables to the code.
    private static IEnumerable<string> Listed(string page, string kind, string name) =>
        Regex
            .Matches(File.ReadAllText(Project.File($"docs/{page}.md")), $@"^\| `({name})`", RegexOptions.Multiline)
            .Select(row => $"{kind} {row.Groups[1]}");

    private static IEnumerable<string> Names(string file) =>
        Names(JsonNode.Parse(File.ReadAllText(Project.File(file))), Path.GetFileName(file).Split('.')[0]);

    /// <summary>The routes, parameters, exchanges, fields and words of a description, each after the names that lead to it.</summary>
    private static IEnumerable<string> Names(JsonNode? node, string path) =>
        node switch
        {
            JsonArray list => list.SelectMany(item => Names(item, path)),
            JsonObject map => map.SelectMany(pair =>
                pair switch
                {
                    { Key: "properties" or "paths" or "channels" or "schemas" or "$defs", Value: JsonObject named } =>
                        named.SelectMany(one => Names(one.Value, $"{path} {one.Key}").Append($"{path} {one.Key}")),
                    { Key: "enum", Value: JsonArray words } => words.Select(word => $"{path} = {word}"),
                    { Key: "parameters", Value: JsonArray parameters } => parameters.Select(parameter =>
                        $"{path} ?{parameter!["name"]}"
                    ),
                    { Key: "address", Value: JsonValue exchange } => [$"{path} at {exchange}"],
                    _ => Names(pair.Value, path),
                }
            ),
            _ => [],
        };
}
