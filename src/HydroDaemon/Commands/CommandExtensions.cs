using System.CommandLine;

namespace HydroDaemon.Commands;

/// <summary>Helps to define a command.</summary>
internal static class CommandExtensions
{
    /// <summary>Adds options in the order in which the help is to list them.</summary>
    public static void AddOptions(this Command command, IEnumerable<Option> options)
    {
        foreach (var option in options)
        {
            command.Add(option);
        }
    }

    /// <summary>Sets an action that Ctrl+C can stop even while it computes.</summary>
    /// <remarks>
    /// System.CommandLine listens for the signal only once the action has returned its task, so the action is started
    /// on the thread pool.
    /// </remarks>
    public static void SetCancellableAction(this Command command, Func<ParseResult, CancellationToken, Task> action) =>
        command.SetAction((parsed, cancellation) => Task.Run(() => action(parsed, cancellation), cancellation));

    /// <summary>Does the same for an action that chooses its own <see cref="ExitCode"/>.</summary>
    public static void SetCancellableAction(
        this Command command,
        Func<ParseResult, CancellationToken, Task<int>> action
    ) => command.SetAction((parsed, cancellation) => Task.Run(() => action(parsed, cancellation), cancellation));
}
