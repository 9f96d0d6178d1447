using HydroDaemon.Contracts;
using HydroDaemon.Service.Storage;

namespace HydroDaemon.Service.Projection;

/// <summary>A message that looks wrong, and does not count until an operator releases it.</summary>
internal sealed record HeldMessage(DecodedEntry Decoded)
{
    public JournalEntry Entry => Decoded.Entry;

    public Message Message => (Message)Decoded.Content;
}
