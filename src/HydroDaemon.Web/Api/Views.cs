using System.Text;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Web.Api;

internal sealed record Explanation(string Reason);

internal sealed record CaseView(string Name);

/// <param name="Body">The start of the message, as text.</param>
internal sealed record RefusedView(long Number, Instant Time, string Type, string Reason, string Body)
{
    private const int Shown = 4096;

    public static RefusedView Of(RefusedMessage message) =>
        new(
            message.Number,
            message.Time,
            message.Type,
            message.Reason,
            Encoding.UTF8.GetString(message.Body, 0, Math.Min(Shown, message.Body.Length))
        );
}

internal sealed record HeldView(string Id, Instant Time, string Type, string Reason)
{
    public static List<HeldView> All(JournalProjection site) =>
        [
            .. site.HeldMessages.Select(held => new HeldView(
                held.Entry.Id,
                held.Entry.Time,
                held.Entry.Type,
                held.Entry.Held!
            )),
        ];
}
