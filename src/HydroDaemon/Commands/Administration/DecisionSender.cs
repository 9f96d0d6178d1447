using System.CommandLine;
using System.Text;
using HydroDaemon.Commands.Options;
using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Messaging;

namespace HydroDaemon.Commands.Administration;

/// <summary>Stores an operator's decision from the command line, as the message that it is.</summary>
internal sealed class DecisionSender(Terminal terminal, MessageIngestor ingestor)
{
    public static readonly Option<string> By = new("--by")
    {
        Description = "Who decides it. [the user's login]",
        HelpName = "NAME",
    };

    public static string CreateId() => $"command-{Guid.NewGuid():N}";

    public static string GetAuthor(ParseResult parsed) => parsed.GetValue(By) ?? Environment.UserName;

    /// <exception cref="InputException">The daemon refuses the message.</exception>
    public async Task<int> SendAsync(Message message, ParseResult parsed, CancellationToken cancellation)
    {
        var type = MessageTypes.GetName(message.GetType());
        var body = Encoding.UTF8.GetBytes(WireJson.Write(message));
        var receipt = await ingestor.SubmitAsync(type, body, tokenName: null, cancellation);
        if (receipt.IsRejected())
        {
            throw new InputException(receipt.Reason!);
        }

        if (parsed.GetValue(CommonOptions.AsJson))
        {
            terminal.PrintJson(receipt);
        }
        else
        {
            terminal.Print($"The {type} is {DisplayText.GetWireName(receipt.Status)}. Its id is {receipt.Id}.");
        }

        return ExitCode.Success;
    }
}
