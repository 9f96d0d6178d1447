using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using HydroDaemon.Web.Api.Views;
using Microsoft.AspNetCore.Components;
using NodaTime;

namespace HydroDaemon.Web.Page.Data;

/// <summary>What the series cover, the upload, and the messages that wait for someone.</summary>
public sealed partial class DataView
{
    private const int MaxMessages = 50;

    private static readonly string[] SeriesHeaders =
    [
        "Series",
        "Unit",
        "State",
        "From",
        "Until",
        "Covered",
        $"The last {CoverageStrip.Days} days",
        "Latest gaps",
    ];

    /// <summary>
    /// The zone for the times of messages, which need not belong to any case. It is the first case's.
    /// </summary>
    private DateTimeZone zone = DateTimeZone.Utc;
    private List<SeriesCoverage> coverages = [];
    private List<JournalEntry> heldEntries = [];
    private List<RefusedView> refusedMessages = [];

    [Inject]
    private JournalProjector Projector { get; set; } = null!;

    [Inject]
    private RefusedMessageStore Refused { get; set; } = null!;

    protected override async Task LoadAsync(CancellationToken cancellation)
    {
        var cases = Projector.Catalogue.Cases;
        if (cases.Count > 0)
        {
            zone = cases[0].Live.TimeZone;
        }

        coverages = await Projector.ReadAsync(projection => SeriesCoverage.ListAll(projection, Now), cancellation);
        heldEntries = await Projector.ReadAsync(ListHeldEntries, cancellation);

        var latestRefused = await Refused.ListLatestAsync(MaxMessages, cancellation);
        refusedMessages = latestRefused.ConvertAll(RefusedView.Create);
    }

    private static List<JournalEntry> ListHeldEntries(JournalProjection projection) =>
        [.. projection.HeldMessages.Take(MaxMessages).Select(held => held.Entry)];
}
