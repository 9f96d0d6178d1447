using HydroDaemon.Contracts;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Service.Projection;

/// <summary>All that the journal says of one case: its text, and the levels, results, outages and overrides that stand.</summary>
internal sealed class CaseProjection
{
    /// <summary>How far a sender's clock may be ahead of ours.</summary>
    public static readonly Duration ClockSkew = Duration.FromHours(1);

    private readonly Dictionary<string, (long Position, CorrectableMessage Message)> facts = [];
    private readonly HashSet<(Type Kind, string Id)> replaced = [];
    private int tidyAt = 1000;

    /// <summary>Null once it is retired.</summary>
    public Case? Case { get; set; }

    public string? Text { get; set; }

    public string? Mistake { get; set; }

    public long Position { get; set; }

    public bool IsReplaced(Message message) => replaced.Contains((message.GetType(), message.Id));

    /// <summary>A correction may arrive before what it corrects. It corrects only a message of its own type.</summary>
    public void Add(long position, CorrectableMessage message, Instant now)
    {
        if (message.Replaces is { } old)
        {
            replaced.Add((message.GetType(), old));
            if (facts.TryGetValue(old, out var fact) && IsReplaced(fact.Message))
            {
                facts.Remove(old);
            }
        }

        if (!IsReplaced(message))
        {
            facts[message.Id] = (position, message);
        }

        if (facts.Count >= tidyAt)
        {
            var standing = GetFactsInForce(now - Journal.Grace).Select(fact => fact.Message.Id).ToHashSet();
            facts
                .Where(fact =>
                    !standing.Contains(fact.Key)
                    && !(fact.Value.Message is ReservoirLevel level && level.Time.ToInstant() > now - Journal.Grace)
                )
                .ToList()
                .ForEach(fact => facts.Remove(fact.Key));
            tidyAt = 1000 + (2 * facts.Count);
        }
    }

    /// <summary>The latest level of each reservoir, the results and outages that are not long over, and the overrides in force.</summary>
    public List<(long Position, CorrectableMessage Message)> GetFactsInForce(Instant at)
    {
        var levels = facts
            .Values.Where(fact => fact.Message is ReservoirLevel level && level.Time.ToInstant() <= at + ClockSkew)
            .GroupBy(fact => ((ReservoirLevel)fact.Message).Reservoir)
            .Select(reservoir => reservoir.MaxBy(fact => (((ReservoirLevel)fact.Message).Time, fact.Position)));
        var others = facts.Values.Where(fact =>
            fact.Message switch
            {
                ReserveResult result => result.End.ToInstant() > at - Journal.Grace,
                Contracts.Outage outage => outage.End.ToInstant() > at - Journal.Grace,
                PlanOverride order => order.Kind != "lift" && order.Until?.ToInstant() > at,
                _ => false,
            }
        );
        return [.. levels.Concat(others).OrderBy(fact => fact.Position)];
    }

    /// <summary>The measurements of a reservoir that are still at hand, the earliest first.</summary>
    public List<MeasuredLevel> GetMeasuredLevels(Case planningCase, string reservoir) =>
        [
            .. ToMeasuredLevels(planningCase, facts.Values.OrderBy(fact => fact.Position).Select(fact => fact.Message))
                .Where(level => level.Reservoir == reservoir)
                .OrderBy(level => level.Time),
        ];

    /// <summary>A level in metres, or in a unit that an edit of the case has left behind, is converted if it can be.</summary>
    public static IEnumerable<MeasuredLevel> ToMeasuredLevels(
        Case planningCase,
        IEnumerable<CorrectableMessage> messages
    ) =>
        from level in messages.OfType<ReservoirLevel>()
        join reservoir in planningCase.Portfolio.Reservoirs on level.Reservoir equals reservoir.Name
        let content = reservoir.ConvertToContent(level.Value, level.Unit)
        where content is not null
        select new MeasuredLevel(reservoir.Name, level.Time.ToInstant(), Math.Max(0, content.Value));
}
