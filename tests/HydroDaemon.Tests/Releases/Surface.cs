using System.Text.RegularExpressions;
using HydroDaemon.Commands;

namespace HydroDaemon.Tests.Releases;

/// <summary>What programs can be written against, a line each. The libraries' types are in their <c>PublicAPI</c> files.</summary>
internal static class Surface
{
    public static IEnumerable<string> ListLines()
    {
        List<string> lines =
        [
            .. ListCommands(),
            .. DescribedNames.List("docs/openapi.json"),
            .. DescribedNames.List("docs/asyncapi.json"),
            .. DescribedNames.List("config/case.schema.json"),
            .. ListTableRows("docs/operations.md", "metric", @"hydrodaemon_\w+"),
            .. ListTableRows("docs/runbook.md", "alert", "[a-z-]+"),
        ];
        return lines.Distinct().Order(StringComparer.Ordinal);
    }

    private static IEnumerable<string> ListCommands()
    {
        var root = CommandLine.CreateRootCommand(new Terminal(TextWriter.Null, TextWriter.Null));
        foreach (var command in root.Subcommands)
        {
            yield return $"command {command.Name}";
            foreach (var option in command.Options)
            {
                yield return $"command {command.Name} {option.Name}";
            }

            for (var position = 1; position <= command.Arguments.Count; position++)
            {
                yield return $"command {command.Name} argument {position}";
            }
        }
    }

    // Other tests hold these tables to the code.
    private static IEnumerable<string> ListTableRows(string path, string kind, string namePattern)
    {
        var page = File.ReadAllText(Project.File(path));
        var rows = Regex.Matches(page, $@"^\| `({namePattern})`", RegexOptions.Multiline);
        return rows.Select(row => $"{kind} {row.Groups[1]}");
    }
}
