using System.CommandLine;
using HydroDaemon.Commands.Options;
using HydroDaemon.Contracts;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Projection;
using NodaTime;

namespace HydroDaemon.Commands.Administration;

/// <summary>The command <c>withdraw</c>, which takes back stored values.</summary>
internal sealed class WithdrawCommand(Terminal terminal, JournalProjector projector, MessageIngestor ingestor)
    : IDatabaseAction
{
    private static readonly Argument<string?> WithdrawnId = new("ID")
    {
        Description = "The id of a message or of an imported file.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<string> Series = new("--series")
    {
        Description = "In place of an id: the series whose values between --from and --to are withdrawn.",
        HelpName = "NAME",
    };

    private static readonly Option<string> From = new("--from")
    {
        Description = "The start of the span. Without an offset it is in the case's zone.",
        HelpName = "TIME",
    };

    private static readonly Option<string> To = new("--to")
    {
        Description = "The end of the span, which is not part of it.",
        HelpName = "TIME",
    };

    private static readonly Option<bool> Forecast = new("--forecast")
    {
        Description = "Withdraw the span's forecasts, and not its measured values.",
    };

    private static readonly Option<string> Reason = new("--reason")
    {
        Description = "Why the values are wrong.",
        HelpName = "TEXT",
        Required = true,
    };

    public static Command Create(Terminal terminal)
    {
        var command = new DatabaseCommand(
            "withdraw",
            "Takes back stored values. Example: withdraw spot/2026-03-02 --reason cents --data DIR"
        )
        {
            WithdrawnId,
            Series,
            From,
            To,
            Forecast,
            Reason,
            DecisionSender.By,
            CommonOptions.AsJson,
        };
        command.SetDatabaseAction<WithdrawCommand>(terminal);
        return command;
    }

    public async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var catalogue = await projector.CatchUpAsync(cancellation);
        var series = parsed.GetValue(Series);
        var zone = series is null ? DateTimeZone.Utc : catalogue.GetHorizonWithSeries(series).TimeZone;
        var withdrawal = new Withdrawal
        {
            Id = DecisionSender.CreateId(),
            WithdrawnId = parsed.GetValue(WithdrawnId),
            Series = series,
            Start = parsed.GetTime(From, zone)?.ToDateTimeOffset(),
            End = parsed.GetTime(To, zone)?.ToDateTimeOffset(),
            Forecast = parsed.GetValue(Forecast),
            Reason = parsed.GetRequiredValue(Reason),
            By = DecisionSender.GetAuthor(parsed),
        };
        return await new DecisionSender(terminal, ingestor).SendAsync(withdrawal, parsed, cancellation);
    }
}
