using System.CommandLine;
using HydroDaemon.Commands.Composition;
using HydroDaemon.Commands.Options;
using Microsoft.Extensions.DependencyInjection;

namespace HydroDaemon.Commands.Administration;

/// <summary>A command that works on a daemon's database, and so takes the options that say where that is.</summary>
internal sealed class DatabaseCommand : Command
{
    public static readonly Argument<string> CaseName = new("NAME") { Description = "The name of a case." };

    public static readonly Argument<string> PlanId = new("PLAN") { Description = "A planId, as in the messages." };

    public DatabaseCommand(string name, string description)
        : base(name, description)
    {
        Add(Settings.Data);
        Add(Settings.Postgres);
        Add(Settings.FileOption);
    }

    /// <summary>
    /// Has the command open the database and run an action on it. The daemon may be running meanwhile.
    /// </summary>
    public void SetDatabaseAction<TAction>(Terminal terminal)
        where TAction : IDatabaseAction =>
        this.SetCancellableAction((parsed, cancellation) => RunAsync<TAction>(parsed, terminal, cancellation));

    private static async Task<int> RunAsync<TAction>(
        ParseResult parsed,
        Terminal terminal,
        CancellationToken cancellation
    )
        where TAction : IDatabaseAction
    {
        using var database = DaemonSettings.OpenExistingDatabase(parsed, terminal);
        await using var services = DaemonHost.BuildForDatabase(database);
        var action = ActivatorUtilities.CreateInstance<TAction>(services, terminal);
        return await action.RunAsync(parsed, cancellation);
    }
}
