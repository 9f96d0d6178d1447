using HydroDaemon.Contracts;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Service.Projection;

/// <summary>All that the journal says of one case: its text, and its levels, results, outages and overrides.</summary>
internal sealed class CaseProjection
{
    /// <summary>How far a sender's clock may be ahead of ours.</summary>
    public static readonly Duration ClockSkew = Duration.FromHours(1);

    /// <summary>From this age on, a level counts as estimated rather than measured.</summary>
    public static readonly Duration LevelStaleAfter = Duration.FromDays(14);

    // Pruning looks at every fact, so it waits until at least this many have been added.
    private const int MinFactsBetweenPrunings = 1000;

    private readonly Dictionary<string, Fact> factsById = [];
    private readonly HashSet<MessageKey> replacedMessages = [];
    private int pruneAtCount = MinFactsBetweenPrunings;

    /// <summary>The case in force, or null once it is retired.</summary>
    public Case? Case { get; private set; }

    public string? Text { get; private set; }

    /// <summary>What is wrong with the latest edit of the case file, if that was not taken.</summary>
    public string? EditError { get; private set; }

    /// <summary>The position of the entry that set the case.</summary>
    public long Position { get; private set; }

    /// <summary>
    /// Converts the levels among the messages into the owner's contents, in the units of their reservoirs. A level that
    /// cannot be converted, because an edit of the case has changed the unit, is left out.
    /// </summary>
    public static IEnumerable<MeasuredLevel> ToMeasuredLevels(
        Case planningCase,
        IEnumerable<CorrectableMessage> messages
    )
    {
        foreach (var level in messages.OfType<ReservoirLevel>())
        {
            var reservoir = planningCase.Portfolio.Reservoirs.FirstOrDefault(lake => lake.Name == level.Reservoir);
            if (reservoir?.ConvertToContent(level.Value, level.Unit, planningCase.Portfolio.OwnerShare) is { } content)
            {
                yield return new MeasuredLevel(reservoir.Name, level.Time.ToInstant(), Math.Max(0, content));
            }
        }
    }

    public void SetCase(long position, CaseEntry entry, Case? planningCase)
    {
        Position = position;
        Text = entry.Text;
        EditError = entry.Mistake;
        Case = planningCase;
    }

    public bool IsReplaced(Message message) => replacedMessages.Contains(new MessageKey(message.GetType(), message.Id));

    /// <summary>A correction may arrive before what it corrects. It corrects only a message of its own type.</summary>
    public void AddFact(Fact fact, Instant now)
    {
        if (fact.Message.Replaces is { } replacedId)
        {
            replacedMessages.Add(new MessageKey(fact.Message.GetType(), replacedId));
            if (factsById.TryGetValue(replacedId, out var earlier) && IsReplaced(earlier.Message))
            {
                factsById.Remove(replacedId);
            }
        }

        if (!IsReplaced(fact.Message))
        {
            factsById[fact.Message.Id] = fact;
        }

        if (factsById.Count >= pruneAtCount)
        {
            PruneFactsBefore(now - Journal.CorrectionPeriod);
        }
    }

    /// <summary>
    /// The latest level of each reservoir, the results and outages that are not long over, and the overrides in force,
    /// in the order of the journal.
    /// </summary>
    public List<Fact> GetFactsInForce(Instant at)
    {
        var others = factsById.Values.Where(fact => IsStillRelevant(fact.Message, at));
        return [.. FindLatestLevels(at).Concat(others).OrderBy(fact => fact.Position)];
    }

    public List<CorrectableMessage> GetMessagesInForce(Instant at) =>
        GetFactsInForce(at).ConvertAll(fact => fact.Message);

    /// <summary>The measurements of a reservoir that have not been pruned, the earliest first.</summary>
    public List<MeasuredLevel> GetMeasuredLevels(Case planningCase, string reservoir)
    {
        var messages = factsById.Values.OrderBy(fact => fact.Position).Select(fact => fact.Message);
        var levels = ToMeasuredLevels(planningCase, messages).Where(level => level.Reservoir == reservoir);
        return [.. levels.OrderBy(level => level.Time)];
    }

    private static bool IsStillRelevant(CorrectableMessage message, Instant at) =>
        message switch
        {
            ReserveResult result => result.End.ToInstant() > at - Journal.CorrectionPeriod,
            Contracts.Outage outage => outage.End.ToInstant() > at - Journal.CorrectionPeriod,
            PlanOverride planOverride => planOverride.Kind != "lift" && planOverride.Until?.ToInstant() > at,
            _ => false,
        };

    // Of two levels for the same time, the one that arrived later counts.
    private static bool IsLater(Fact level, Fact other)
    {
        var time = ((ReservoirLevel)level.Message).Time;
        var otherTime = ((ReservoirLevel)other.Message).Time;
        return time == otherTime ? level.Position > other.Position : time > otherTime;
    }

    private List<Fact> FindLatestLevels(Instant at)
    {
        var latestByReservoir = new Dictionary<string, Fact>();
        foreach (var fact in factsById.Values)
        {
            if (fact.Message is not ReservoirLevel level || level.Time.ToInstant() > at + ClockSkew)
            {
                continue;
            }

            if (!latestByReservoir.TryGetValue(level.Reservoir, out var latest) || IsLater(fact, latest))
            {
                latestByReservoir[level.Reservoir] = fact;
            }
        }

        return [.. latestByReservoir.Values];
    }

    // Recent levels stay although they are superseded, since a correction may take back the latest.
    private void PruneFactsBefore(Instant time)
    {
        var idsInForce = GetMessagesInForce(time).Select(message => message.Id).ToHashSet();
        foreach (var (id, fact) in factsById)
        {
            var isRecentLevel = fact.Message is ReservoirLevel level && level.Time.ToInstant() > time;
            if (!idsInForce.Contains(id) && !isRecentLevel)
            {
                factsById.Remove(id);
            }
        }

        pruneAtCount = MinFactsBetweenPrunings + (2 * factsById.Count);
    }

    private readonly record struct MessageKey(Type Type, string Id);
}
