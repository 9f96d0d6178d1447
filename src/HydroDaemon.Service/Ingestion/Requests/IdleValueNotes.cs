using HydroDaemon.Contracts;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;

namespace HydroDaemon.Service.Ingestion.Requests;

/// <summary>Says where a feed's message is stored, but does not do what its sender may expect.</summary>
/// <remarks>These are not refused, since a feed that sends gaps or old values has no fault that needs mending.</remarks>
internal static class IdleValueNotes
{
    /// <param name="body">The message as it came.</param>
    public static string? Find(DecodedEntry decoded, ReadOnlySpan<byte> body)
    {
        var entry = decoded.Entry;
        if (decoded.Content is SeriesMessage or ForwardCurve && MessageReader.HasReplaces(body))
        {
            return "'replaces' means nothing for this type: the later issue wins. To take values back, withdraw them.";
        }

        if (decoded.Content is SeriesMessage && decoded.Samples.Length == 0)
        {
            return "it has only gaps, and a gap erases nothing. To take values back, withdraw them.";
        }

        if (entry.Expires < entry.Time)
        {
            return "it is older than anything that a plan uses.";
        }

        var isLongPast =
            decoded.Content is ReserveResult or Outage
            && entry.Replaces is null
            && CorrectionValidator.IsLongPast((Message)decoded.Content, entry.Time);
        return isLongPast ? $"it ended over {Journal.CorrectionPeriod.Days} days ago, so no plan uses it." : null;
    }
}
