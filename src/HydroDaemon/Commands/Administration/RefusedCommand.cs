using System.CommandLine;
using HydroDaemon.Commands.Options;
using HydroDaemon.Files.Formats;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using HydroDaemon.Web.Api.Views;

namespace HydroDaemon.Commands.Administration;

/// <summary>The command <c>refused</c>, which lists the messages that the daemon's plans do not use.</summary>
internal sealed class RefusedCommand(Terminal terminal, RefusedMessageStore store, JournalProjector projector)
    : IDatabaseAction
{
    public static Command Create(Terminal terminal)
    {
        var command = new DatabaseCommand(
            "refused",
            "Lists the refused messages, and those held back. Example: refused --data DIR"
        )
        {
            CommonOptions.AsJson,
        };
        command.SetDatabaseAction<RefusedCommand>(terminal);
        return command;
    }

    public async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var refused = await store.ReadAllAsync(cancellation).Select(RefusedView.Create).ToListAsync(cancellation);
        var held = await projector.ReadAsync(HeldView.ListAll, cancellation);
        var listing = new Listing(refused, held);

        if (parsed.GetValue(CommonOptions.AsJson))
        {
            terminal.PrintJson(listing);
        }
        else
        {
            PrintListing(listing);
        }

        return ExitCode.Success;
    }

    private void PrintListing(Listing listing)
    {
        terminal.Print($"{listing.Refused.Count} refused, {listing.Held.Count} held back");
        foreach (var message in listing.Refused)
        {
            var time = WireJson.FormatTime(message.Time);
            terminal.Print($"  refused {message.Number}  {time}  {message.Type}: {message.Reason}");
        }

        foreach (var message in listing.Held)
        {
            var time = WireJson.FormatTime(message.Time);
            terminal.Print($"  held '{message.Id}'  {time}  {message.Type}: {message.Reason}");
        }
    }

    /// <summary>What <c>--json</c> prints. Its names are a released format.</summary>
    private sealed record Listing(List<RefusedView> Refused, List<HeldView> Held);
}
