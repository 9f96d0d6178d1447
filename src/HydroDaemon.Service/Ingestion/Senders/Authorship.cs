using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;

namespace HydroDaemon.Service.Ingestion.Senders;

/// <summary>Who stands behind an approval, an override, a release or a withdrawal.</summary>
internal static class Authorship
{
    /// <summary>Puts the name of the sender's token in place of the name that a message claims.</summary>
    /// <param name="tokenName">Null if the sender has no named token. The claim then stands, as not authenticated.</param>
    public static Message Sign(Message message, string? tokenName)
    {
        bool? isAuthenticated = tokenName is null ? null : true;
        return message switch
        {
            BidApproval approval => approval with { By = tokenName ?? approval.By, Authenticated = isAuthenticated },
            PlanOverride order => order with { By = tokenName ?? order.By, Authenticated = isAuthenticated },
            Release release => release with { By = tokenName ?? release.By, Authenticated = isAuthenticated },
            Withdrawal withdrawal => withdrawal with
            {
                By = tokenName ?? withdrawal.By,
                Authenticated = isAuthenticated,
            },
            _ => message,
        };
    }

    /// <summary>Whether two messages say the same. A name that a token has put in makes no difference.</summary>
    public static bool HaveSameContent(Message first, Message second)
    {
        if (first.GetType() != second.GetType())
        {
            return false;
        }

        var commonName = IsAuthenticated(first) || IsAuthenticated(second) ? "" : null;
        return WireJson.Write(Sign(first, commonName)) == WireJson.Write(Sign(second, commonName));
    }

    private static bool IsAuthenticated(Message message) =>
        message
            is BidApproval { Authenticated: true }
                or PlanOverride { Authenticated: true }
                or Release { Authenticated: true }
                or Withdrawal { Authenticated: true };
}
