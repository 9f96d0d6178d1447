using HydroDaemon.Contracts;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;

namespace HydroDaemon.Service.Replanning.Jumps;

/// <summary>Ranks what has come between two plans by how far it lies from what the earlier one expected.</summary>
internal sealed class JumpSuspects(Case planningCase, LivePlan before, LivePlan after)
{
    private const int MaxNamed = 3;
    private const double NoticeableShareOfCapacity = 0.02;

    // Nothing measures an outage, a result or an edit, but each is rare and acts on the plan directly.
    private const double SurpriseOfEvent = 5;

    // Wind and sun miss their expectation widely on most days, and the next day has forgotten it.
    private const double WeightOfWeather = 0.25;

    /// <summary>The inputs that were a surprise or, if none was, the one that came closest.</summary>
    public List<JumpSuspect> Rank(IReadOnlyList<JournalChange> changes)
    {
        // Of equal suspects the latest is named, since that is the level which the plan starts from.
        var ranked = changes
            .Where(change => !change.IsIgnored)
            .Reverse()
            .Select(Assess)
            .OfType<JumpSuspect>()
            .OrderByDescending(suspect => suspect.Surprise)
            .DistinctBy(suspect => suspect.Input)
            .ToList();
        var count = Math.Clamp(ranked.Count(suspect => suspect.Surprise >= 1), 1, MaxNamed);
        return [.. ranked.Take(count)];
    }

    private JumpSuspect? Assess(JournalChange change) =>
        change.Content switch
        {
            ReplanRequest or BidApproval or CaseEntry { Mistake: not null } => null,
            ReservoirLevel level => AssessLevel(level, change.Id),
            SeriesMessage values => new(MeasureSurprise(values, change), $"the values of '{values.Series}'", change.Id),
            ForwardCurve curve => new(SurpriseOfEvent, $"the forward curve of '{curve.Series}'", change.Id),
            Outage outage => new(SurpriseOfEvent, $"the outage of '{outage.Machine}'", change.Id),
            ReserveResult result => new(SurpriseOfEvent, $"the result for '{result.Product}'", change.Id),
            Message message => new(SurpriseOfEvent, $"the {MessageTypes.GetName(message.GetType())}", change.Id),
            CaseEntry => new(SurpriseOfEvent, "the edit of the case", MessageId: null),
            HistoryEntry history => new(SurpriseOfEvent, $"the history file of '{history.Series}'", MessageId: null),
            ImportEntry import => new(SurpriseOfEvent, $"the file imported for '{import.Series}'", change.Id),
            _ => null,
        };

    // A level that the plan does not start from has no effect, unless it has replaced the one that did.
    private JumpSuspect? AssessLevel(ReservoirLevel level, string messageId)
    {
        var lake = after.ListLakes().Find(lake => lake.Name == level.Reservoir);
        if (lake is null || (lake.MeasuredAt != level.Time.ToInstant() && level.Replaces is null))
        {
            return null;
        }

        return new JumpSuspect(MeasureSurprise(lake), $"the level of '{lake.Name}'", messageId);
    }

    private double MeasureSurprise(ReservoirPlan lake)
    {
        if (before.Reservoirs.FirstOrDefault(old => old.Name == lake.Name) is not { } old)
        {
            return 0;
        }

        // A basin's whole content matters little beside the largest lake.
        var expected = old.InterpolateTarget(before.At, after.At).Mean;
        var largest = after.Reservoirs.Where(other => other.Unit == lake.Unit).Max(other => other.Capacity);
        return Math.Abs(lake.Level - expected) / (NoticeableShareOfCapacity * largest);
    }

    // No plan states what it expects of a meter. It acts through the levels that are carried forward with it.
    private double MeasureSurprise(SeriesMessage values, JournalChange change)
    {
        var kind = planningCase.Live.FindSeries(values.Series)?.Kind;
        if (kind != SeriesKind.Output)
        {
            var weight = kind is SeriesKind.Wind or SeriesKind.Solar ? WeightOfWeather : 1;
            return weight * MaterialChanges.MeasureJump(values.Series, change.Samples, planningCase.Live, before);
        }

        var carried = after.ListLakes().Where(lake => lake.MeasuredAt <= before.At);
        return carried.Select(MeasureSurprise).DefaultIfEmpty(0).Max();
    }
}
