using HydroDaemon.Contracts;
using HydroDaemon.Messaging;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Daemon;

/// <summary>All that the journal says of one case: its text, and the levels, results and outages that stand.</summary>
internal sealed class CaseRecord
{
    /// <summary>For so long a fact that is over can still matter, or be corrected.</summary>
    private static readonly Duration Grace = Duration.FromDays(60);

    private readonly Dictionary<string, (long Position, CorrectableMessage Message)> facts = [];
    private readonly HashSet<string> replaced = [];
    private int tidyAt = 1000;

    /// <summary>Null once it is retired.</summary>
    public Case? Case { get; set; }

    public string? Text { get; set; }

    public long Position { get; set; }

    /// <summary>A correction may arrive before what it corrects.</summary>
    public void Add(long position, CorrectableMessage message, Instant now)
    {
        if (message.Replaces is { } old)
        {
            replaced.Add(old);
            facts.Remove(old);
        }

        if (!replaced.Contains(message.Id))
        {
            facts[message.Id] = (position, message);
        }

        if (facts.Count >= tidyAt)
        {
            var standing = Standing(now - Grace).Select(fact => fact.Message.Id).ToHashSet();
            facts.Where(fact => !standing.Contains(fact.Key) && !(fact.Value.Message is ReservoirLevel level && level.Time.ToInstant() > now - Grace))
                .ToList().ForEach(fact => facts.Remove(fact.Key));
            tidyAt = 1000 + (2 * facts.Count);
        }
    }

    /// <summary>The latest level of each reservoir, and the results and outages that are not long over.</summary>
    public List<(long Position, CorrectableMessage Message)> Standing(Instant at)
    {
        // A sender's clock may be a little ahead of ours.
        var levels = facts.Values.Where(fact => fact.Message is ReservoirLevel level && level.Time.ToInstant() <= at + Duration.FromHours(1))
            .GroupBy(fact => ((ReservoirLevel)fact.Message).Reservoir)
            .Select(reservoir => reservoir.MaxBy(fact => (((ReservoirLevel)fact.Message).Time, fact.Position)));
        var others = facts.Values.Where(fact => fact.Message switch
        {
            ReserveResult result => result.End.ToInstant() > at - Grace,
            Contracts.Outage outage => outage.End.ToInstant() > at - Grace,
            _ => false,
        });
        return [.. levels.Concat(others).OrderBy(fact => fact.Position)];
    }

    /// <summary>A level in a unit that an edit of the case has left behind is converted if it can be.</summary>
    public static IEnumerable<MeasuredLevel> Levels(Case planned, IEnumerable<CorrectableMessage> messages) =>
        from level in messages.OfType<ReservoirLevel>()
        join reservoir in planned.Portfolio.Reservoirs on level.Reservoir equals reservoir.Name
        join unit in StorageUnit.All on Units.Canonical(level.Unit) equals unit.Name
        where unit.IsVolume == reservoir.Unit.IsVolume
        select new MeasuredLevel(reservoir.Name, level.Time.ToInstant(), level.Value * unit.In(reservoir.Unit));
}
