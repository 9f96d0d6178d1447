using HydroDaemon.Contracts;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Service.Projection;

/// <summary>A journal entry as it bears on the decision to plan again.</summary>
/// <param name="Content">A message, or one of the site's own entries.</param>
internal sealed record JournalChange(long Position, Instant Time, string Id, object Content, Sample[] Samples)
{
    /// <summary>Whether it has no effect on plans: it is held back, or was discarded.</summary>
    public bool IsInert { get; init; }

    /// <summary>Whether it is someone's act, and no part of a burst.</summary>
    public bool IsUrgent => Content is CaseEntry or HistoryEntry or ImportEntry or PlanOverride or BidApproval;

    public bool Affects(Case planningCase) =>
        Content switch
        {
            CaseMessage message => message.Case == planningCase.Name,
            CaseEntry entry => entry.Name == planningCase.Name,
            SeriesMessage message => planningCase.Live.FindSeries(message.Series) is not null,
            ForwardCurve curve => planningCase.Live.FindSeries(curve.Series) is not null,
            HistoryEntry entry => planningCase.Live.FindSeries(entry.Series) is not null,
            ImportEntry entry => planningCase.Live.FindSeries(entry.Series) is not null,
            _ => false,
        };
}
