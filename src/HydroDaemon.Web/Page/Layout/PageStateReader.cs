using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Web.Page.Layout;

internal sealed class PageStateReader(
    JournalProjector projector,
    PlanStore plans,
    RefusedMessageStore refusedMessages,
    IClock clock
)
{
    public async Task<PageState> ReadAsync(CancellationToken cancellation)
    {
        var now = clock.GetCurrentInstant();
        var version = await ReadVersionAsync(now, cancellation);
        var overrides = await projector.ReadAsync(projection => ListOverrides(projection, now), cancellation);
        return new PageState(now, version, projector.Catalogue, overrides);
    }

    private async Task<string> ReadVersionAsync(Instant now, CancellationToken cancellation)
    {
        var journalPosition = await projector.ReadAsync(projection => projection.Position, cancellation);
        var plansVersion = await plans.GetVersionAsync(cancellation);
        var refusedVersion = await refusedMessages.GetVersionAsync(cancellation);

        // Views show ages in minutes, so they change with the clock alone.
        var minute = now.ToUnixTimeSeconds() / NodaConstants.SecondsPerMinute;
        return $"{journalPosition}/{plansVersion}/{refusedVersion}/{minute}";
    }

    private static List<OverrideNotice> ListOverrides(JournalProjection projection, Instant now)
    {
        var notices = new List<OverrideNotice>();
        foreach (var planningCase in projection.Catalogue.Cases)
        {
            foreach (var activeOverride in projection.GetOverrides(planningCase.Name, now))
            {
                var description = OverrideMessages.Describe(activeOverride, planningCase.Live.TimeZone);
                notices.Add(new OverrideNotice(planningCase.Name, description));
            }
        }

        return notices;
    }
}
