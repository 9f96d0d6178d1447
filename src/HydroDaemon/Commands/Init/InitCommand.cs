using System.CommandLine;
using HydroDaemon.Files.Templates;
using HydroDaemon.Planning;

namespace HydroDaemon.Commands.Init;

/// <summary>The command <c>init</c>, which writes a first case file.</summary>
internal static class InitCommand
{
    private static readonly Argument<string> Target = new("FILE")
    {
        Description = "The case file to write.",
        DefaultValueFactory = _ => "plant.yaml",
    };

    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "init",
            "Writes a case for one lake, from options or answers. "
                + "Example: init plant.yaml --max 100 --max-mw 120 --kwh-per-m3 2"
        )
        {
            Target,
        };
        command.AddOptions(InitOptions.All);
        command.SetAction(parsed => Run(parsed, terminal));
        return command;
    }

    private static void Run(ParseResult parsed, Terminal terminal)
    {
        var target = parsed.GetRequiredValue(Target);
        if (target.Length == 0)
        {
            throw new InputException($"{Target.Name} is empty. {Target.Description}");
        }

        var path = Path.GetFullPath(target);
        if (Path.Exists(path))
        {
            throw new InputException($"{path} exists. Name another file.");
        }

        var starter = new InitInterview(parsed, terminal).ReadStarterCase();
        new StarterCaseWriter(starter, path).Write();

        var synthetic = starter.HasAllHistories ? "" : " --synthetic";
        terminal.Print($"Wrote {path}.");
        terminal.Print($"Next: hydrodaemon plan {target}{synthetic}");
    }
}
