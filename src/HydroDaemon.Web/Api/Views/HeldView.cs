using HydroDaemon.Service.Projection;
using NodaTime;

namespace HydroDaemon.Web.Api.Views;

/// <summary>A message that is held back as implausible, with the reason.</summary>
internal sealed record HeldView(string Id, Instant Time, string Type, string Reason)
{
    public static List<HeldView> ListAll(JournalProjection projection)
    {
        var entries = projection.HeldMessages.Select(held => held.Entry);
        return [.. entries.Select(entry => new HeldView(entry.Id, entry.Time, entry.Type, entry.Held!))];
    }
}
