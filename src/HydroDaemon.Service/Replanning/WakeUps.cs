using HydroDaemon.Service.Projection;
using NodaTime;

namespace HydroDaemon.Service.Replanning;

/// <summary>The cases that the entries after a position of the journal bear on.</summary>
/// <param name="Position">The last entry that was looked at.</param>
internal sealed record WakeUps(long Position, IReadOnlyList<WakeUp> Cases)
{
    public static WakeUps FindAfter(JournalProjection projection, long position)
    {
        var wakeUps = new List<WakeUp>();
        foreach (var planningCase in projection.Catalogue.Cases)
        {
            var changes = projection.RecentChanges.FindAfter(position, planningCase);
            if (changes is null || changes.Exists(change => change.IsUrgent))
            {
                wakeUps.Add(new WakeUp(planningCase.Name, Duration.Zero));
            }
            else if (changes.Count > 0)
            {
                wakeUps.Add(new WakeUp(planningCase.Name, planningCase.Live.Replan.QuietPeriod));
            }
        }

        return new WakeUps(projection.Position, wakeUps);
    }
}
