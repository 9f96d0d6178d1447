using System.CommandLine;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Commands;

/// <summary>The commands, and the exit code for each way in which they end.</summary>
internal static class CommandLine
{
    public static RootCommand CreateRootCommand(Terminal terminal)
    {
        var root = new RootCommand("A medium-term planner for hydro storage.")
        {
            DemoCommand.Create(terminal),
            InitCommand.Create(terminal),
            RunCommand.Create(terminal),
            ReplayCommand.Create(terminal),
            PlanCommand.Create(terminal),
            BidCommand.Create(terminal),
            ExportCommand.Create(terminal),
            RiskCommand.Create(terminal),
            SweepCommand.Create(terminal),
            ValueCommand.Create(terminal),
            BacktestCommand.Create(terminal),
            ScenariosCommand.Create(terminal),
            CheckCommand.Create(terminal),
            ImportCommand.Create(terminal),
        };
        new SiteCommands(terminal).All().ToList().ForEach(root.Add);
        return root;
    }

    public static async Task<int> RunAsync(
        string[] arguments,
        TextWriter output,
        TextWriter errors,
        CancellationToken cancellation = default
    )
    {
        var terminal = new Terminal(output, errors);
        var parsed = CreateRootCommand(terminal)
            .Parse(
                arguments.Length == 0 ? ["--help"] : arguments,
                new ParserConfiguration { ResponseFileTokenReplacer = null }
            );
        try
        {
            var configuration = new InvocationConfiguration
            {
                Output = output,
                Error = errors,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = TimeSpan.FromSeconds(parsed.CommandResult.Command.Name == "run" ? 30 : 2),
            };
            return parsed.Errors.Count == 0
                ? await parsed.InvokeAsync(configuration, cancellation)
                : throw new InputException($"{Mistake(parsed)} See --help.");
        }
        catch (Exception error)
        {
            var isExplained =
                error
                is InputException
                    or InfeasibleException
                    or TimeoutException
                    or IOException
                    or UnauthorizedAccessException
                    or System.Data.Common.DbException;
            var source = error is System.Data.Common.DbException ? "the database: " : "";
            terminal.PrintError(
                error is OperationCanceledException
                    ? "stopped"
                    : $"error: {source}{(isExplained ? error.Message : error)}"
            );
            return error switch
            {
                InputException => 2,
                InfeasibleException => 3,
                _ => 1,
            };
        }
    }

    private static string Mistake(ParseResult parsed) =>
        parsed switch
        {
            { CommandResult.Command: RootCommand root, UnmatchedTokens: [var word, ..] } =>
                $"there is no command '{word}'. {Spelling.Suggest(word, root.Subcommands.Select(command => command.Name))}",
            _ => string.Join(
                ' ',
                parsed.Errors.Select(error =>
                    error.SymbolResult
                        is System.CommandLine.Parsing.ArgumentResult
                        {
                            Tokens.Count: 0,
                            Parent: System.CommandLine.Parsing.CommandResult
                        } missing
                        ? $"{missing.Argument.Name} is missing. {missing.Argument.Description}"
                        : error.Message
                )
            ),
        };
}
