using HydroDaemon.Contracts;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Storage.Decisions;
using HydroDaemon.Service.Storage.Recovery;
using NodaTime;

namespace HydroDaemon.Service.Projection;

/// <summary>What is kept of a recent journal entry, to decide whether it calls for a new plan.</summary>
/// <param name="Id">The id of the message. For a release it is the id of the released message.</param>
/// <param name="Content">As in <see cref="DecodedEntry"/>.</param>
/// <param name="Samples">Those values of a series message that lie near its arrival.</param>
internal sealed record JournalChange(long Position, Instant Time, string Id, object Content, Sample[] Samples)
{
    /// <summary>Whether plans ignore it, because it is held back or was discarded.</summary>
    public bool IsIgnored { get; init; }

    /// <summary>Whether it is a person's act, which does not wait for a burst of messages to end.</summary>
    public bool IsUrgent =>
        Content
            is CaseEntry
                or ClockEntry
                or HistoryEntry
                or ImportEntry
                or PlanOverride
                or BidApproval
                or WithdrawalEntry;

    public static bool ContentAffects(object content, Case planningCase) =>
        content switch
        {
            CaseMessage message => message.Case == planningCase.Name,
            CaseEntry entry => entry.Name == planningCase.Name,
            ClockEntry => true,
            SeriesMessage message => HasSeries(planningCase, message.Series),
            ForwardCurve curve => HasSeries(planningCase, curve.Series),
            HistoryEntry entry => HasSeries(planningCase, entry.Series),
            ImportEntry entry => HasSeries(planningCase, entry.Series),
            WithdrawalEntry { Series: { } series } => HasSeries(planningCase, series),
            WithdrawalEntry entry => entry.Case is null || entry.Case == planningCase.Name,
            _ => false,
        };

    public bool Affects(Case planningCase) => ContentAffects(Content, planningCase);

    private static bool HasSeries(Case planningCase, string name) => planningCase.Live.FindSeries(name) is not null;
}
