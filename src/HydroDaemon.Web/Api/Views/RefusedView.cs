using System.Text;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Web.Api.Views;

/// <summary>A message that was refused, with the reason.</summary>
/// <param name="Body">The start of the message, as text.</param>
internal sealed record RefusedView(long Number, Instant Time, string Type, string Reason, string Body)
{
    // This is enough to recognise a message, and keeps a list of large ones small.
    private const int MaxBodyBytes = 4096;

    public static RefusedView Create(RefusedMessage message)
    {
        var body = Encoding.UTF8.GetString(message.Body, 0, Math.Min(MaxBodyBytes, message.Body.Length));
        return new RefusedView(message.Number, message.Time, message.Type, message.Reason, body);
    }
}
