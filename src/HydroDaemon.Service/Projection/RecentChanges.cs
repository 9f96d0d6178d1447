using HydroDaemon.Contracts;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Service.Projection;

/// <summary>The end of the journal, from which the daemon tells what has changed since a plan.</summary>
internal sealed class RecentChanges
{
    // These two bound the memory. A case whose last plan is older than what is kept simply plans again.
    private const int MaxCount = 20_000;
    private static readonly Duration MaxAge = Duration.FromDays(3);

    // A plan states its expectations for two weeks, so values further away are never compared with it.
    private const long SampleWindowSeconds = 16 * NodaConstants.SecondsPerDay;

    private readonly LinkedList<JournalChange> changes = [];
    private long lastForgottenPosition;

    public void Add(JournalChange change)
    {
        changes.AddLast(DropDistantValues(change));
        while (changes.Count > MaxCount || changes.First!.Value.Time < change.Time - MaxAge)
        {
            lastForgottenPosition = changes.First!.Value.Position;
            changes.RemoveFirst();
        }
    }

    /// <summary>The changes for a case after a position, the oldest first, or null if some are forgotten.</summary>
    public List<JournalChange>? FindAfter(long position, Case planningCase)
    {
        if (position < lastForgottenPosition)
        {
            return null;
        }

        var found = new List<JournalChange>();
        for (var node = changes.Last; node is not null && node.Value.Position > position; node = node.Previous)
        {
            if (node.Value.Affects(planningCase))
            {
                found.Add(node.Value);
            }
        }

        found.Reverse();
        return found;
    }

    private static JournalChange DropDistantValues(JournalChange change)
    {
        if (change.Content is not SeriesMessage message)
        {
            return change with { Samples = [] };
        }

        var arrival = change.Time.ToUnixTimeSeconds();
        Sample[] near = Array.FindAll(change.Samples, sample => Math.Abs(sample.Start - arrival) < SampleWindowSeconds);
        return change with { Content = message with { Values = [] }, Samples = near };
    }
}
