using NodaTime;

namespace HydroDaemon.Files.Bids;

/// <summary>Somebody's approval of a revision of a bid, or the withdrawal of the approval.</summary>
/// <param name="MessageId">The id of the message that brought it.</param>
internal sealed record Approval(Instant Time, string MessageId, int Revision, string By, bool Withdraw)
{
    /// <summary>True if <see cref="By"/> is the name of a token, and absent if it is only the sender's word.</summary>
    public bool? Authenticated { get; init; }
}
