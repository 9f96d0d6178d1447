using System.CommandLine;
using HydroDaemon.Commands.Options;
using HydroDaemon.Contracts;
using HydroDaemon.Service.Ingestion;

namespace HydroDaemon.Commands.Administration;

/// <summary>The command <c>release</c>, which decides on a message that is held back.</summary>
internal sealed class ReleaseCommand(Terminal terminal, MessageIngestor ingestor) : IDatabaseAction
{
    private static readonly Argument<string> HeldId = new("ID") { Description = "As 'refused' lists it." };

    private static readonly Option<bool> Discard = new("--discard") { Description = "Drop the message instead." };

    public static Command Create(Terminal terminal)
    {
        var command = new DatabaseCommand(
            "release",
            "Lets a held message count, or discards it. Example: release lake/2026-03-02 --data DIR"
        )
        {
            HeldId,
            Discard,
            DecisionSender.By,
            CommonOptions.AsJson,
        };
        command.SetDatabaseAction<ReleaseCommand>(terminal);
        return command;
    }

    public Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var release = new Release
        {
            Id = DecisionSender.CreateId(),
            HeldId = parsed.GetRequiredValue(HeldId),
            Discard = parsed.GetValue(Discard),
            By = DecisionSender.GetAuthor(parsed),
        };
        return new DecisionSender(terminal, ingestor).SendAsync(release, parsed, cancellation);
    }
}
