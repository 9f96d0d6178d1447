using System.CommandLine;
using HydroDaemon.Commands.Options;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;

namespace HydroDaemon.Commands.Administration;

/// <summary>The command <c>retry</c>, which ingests refused messages again, as after a case was corrected.</summary>
internal sealed class RetryCommand(
    Terminal terminal,
    RefusedMessageStore store,
    JournalProjector projector,
    MessageIngestor ingestor
) : IDatabaseAction
{
    private static readonly Argument<long[]> Numbers = new("NUMBER")
    {
        Description = "As 'refused' lists them. All, if none is given.",
    };

    public static Command Create(Terminal terminal)
    {
        var command = new DatabaseCommand(
            "retry",
            "Offers refused messages to the daemon again. Example: retry 12 13 --data DIR"
        )
        {
            Numbers,
            CommonOptions.AsJson,
        };
        command.SetDatabaseAction<RetryCommand>(terminal);
        return command;
    }

    public async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var numbers = parsed.GetValue(Numbers) ?? [];
        await RefuseUnknownNumbersAsync(numbers, cancellation);

        // The ingestor checks a message against the projection, which starts out empty in this process.
        await projector.CatchUpAsync(cancellation);

        var outcomes = new List<Outcome>();
        var isAnyRejected = false;
        await foreach (var message in store.ReadAllAsync(cancellation))
        {
            if (numbers.Length == 0 || numbers.Contains(message.Number))
            {
                var receipt = await ingestor.RetryAsync(message, tokenName: null, cancellation);
                outcomes.Add(new Outcome(message.Number, receipt.Status, receipt.Reason));
                isAnyRejected |= receipt.IsRejected();
            }
        }

        if (parsed.GetValue(CommonOptions.AsJson))
        {
            terminal.PrintJson(outcomes);
        }
        else
        {
            PrintOutcomes(outcomes);
        }

        return isAnyRejected ? ExitCode.InvalidInput : ExitCode.Success;
    }

    private async Task RefuseUnknownNumbersAsync(long[] numbers, CancellationToken cancellation)
    {
        var storedNumbers = await store
            .ReadAllAsync(cancellation)
            .Select(message => message.Number)
            .ToListAsync(cancellation);
        var unknownNumbers = numbers.Except(storedNumbers).ToList();
        if (unknownNumbers.Count > 0)
        {
            throw new InputException($"there is no refused message {unknownNumbers[0]}.");
        }
    }

    private void PrintOutcomes(List<Outcome> outcomes)
    {
        foreach (var outcome in outcomes)
        {
            terminal.Print($"{outcome.Number}: {DisplayText.GetWireName(outcome.Status)} {outcome.Reason}");
        }
    }

    /// <summary>What <c>--json</c> prints for each message. Its names are a released format.</summary>
    private sealed record Outcome(long Number, Verdict Status, string? Reason);
}
