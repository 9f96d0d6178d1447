using System.CommandLine;
using System.CommandLine.Parsing;
using System.Data.Common;
using HydroDaemon.Commands.Administration;
using HydroDaemon.Commands.Import;
using HydroDaemon.Commands.Init;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Commands;

/// <summary>Runs the command that the arguments name, and turns a failure into a message and an exit code.</summary>
internal static class CommandLine
{
    // After Ctrl+C or SIGTERM, the daemon gets time to shut down in order. Other commands have nothing to save.
    private static readonly TimeSpan DaemonStopTimeout = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan CommandStopTimeout = TimeSpan.FromSeconds(2);

    /// <summary>Creates all commands, in the order in which the help lists them.</summary>
    public static RootCommand CreateRootCommand(Terminal terminal) =>
        new("A medium-term planner for hydro storage.")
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
            JournalCommand.Create(terminal),
            PlansCommand.Create(terminal),
            RecomputeCommand.Create(terminal),
            WhyCommand.Create(terminal),
            RefusedCommand.Create(terminal),
            RetryCommand.Create(terminal),
            ReleaseCommand.Create(terminal),
            WithdrawCommand.Create(terminal),
            RetireCommand.Create(terminal),
            MoveCommand.Create(terminal),
        };

    /// <returns>One of the <see cref="ExitCode"/> values.</returns>
    public static async Task<int> RunAsync(
        string[] arguments,
        TextWriter output,
        TextWriter errors,
        CancellationToken cancellation = default
    )
    {
        var terminal = new Terminal(output, errors);
        var parsed = Parse(arguments, terminal);
        if (parsed.Errors.Count > 0)
        {
            terminal.PrintError($"error: {DescribeParseErrors(parsed)} See --help.");
            return ExitCode.InvalidInput;
        }

        var isDaemon = parsed.CommandResult.Command.Name == "run";
        var configuration = new InvocationConfiguration
        {
            Output = output,
            Error = errors,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = isDaemon ? DaemonStopTimeout : CommandStopTimeout,
        };
        try
        {
            return await parsed.InvokeAsync(configuration, cancellation);
        }
        catch (Exception error)
        {
            terminal.PrintError(DescribeFailure(error));
            return ChooseExitCode(error);
        }
    }

    private static ParseResult Parse(string[] arguments, Terminal terminal)
    {
        // Response files are off, so that a value may start with '@'.
        var configuration = new ParserConfiguration { ResponseFileTokenReplacer = null };
        return CreateRootCommand(terminal).Parse(arguments.Length == 0 ? ["--help"] : arguments, configuration);
    }

    private static string DescribeParseErrors(ParseResult parsed)
    {
        if (parsed.CommandResult.Command is RootCommand root && parsed.UnmatchedTokens.Count > 0)
        {
            var word = parsed.UnmatchedTokens[0];
            var suggestion = Spelling.Suggest(word, root.Subcommands.Select(command => command.Name));
            return $"there is no command '{word}'. {suggestion}";
        }

        return string.Join(' ', parsed.Errors.Select(DescribeParseError));
    }

    private static string DescribeParseError(ParseError error)
    {
        // The library's own message does not say which argument is missing.
        if (error.SymbolResult is ArgumentResult { Tokens.Count: 0, Parent: CommandResult } missing)
        {
            return $"{missing.Argument.Name} is missing. {missing.Argument.Description}";
        }

        return error.Message;
    }

    /// <summary>Gives an expected failure as its message, and any other with its stack trace.</summary>
    private static string DescribeFailure(Exception error) =>
        error switch
        {
            OperationCanceledException => "stopped",
            DbException => $"error: the database: {error.Message}",
            InputException or InfeasibleException => $"error: {error.Message}",
            TimeoutException or IOException or UnauthorizedAccessException => $"error: {error.Message}",
            _ => $"error: {error}",
        };

    private static int ChooseExitCode(Exception error) =>
        error switch
        {
            InputException => ExitCode.InvalidInput,
            InfeasibleException => ExitCode.Infeasible,
            _ => ExitCode.Failure,
        };
}
