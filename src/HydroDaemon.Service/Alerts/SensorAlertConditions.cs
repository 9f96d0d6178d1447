using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Service.Ingestion.LevelChecks;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Service.Alerts;

/// <summary>The alerts about sensors that are stuck, that glitch, or whose values are marked as bad.</summary>
internal sealed class SensorAlertConditions(JournalProjection projection, Case planningCase, Instant now)
{
    // A fault may be over before the messages pause. Its alert stands this much longer, so that it is raised at all.
    private static readonly Duration MinAlertDuration = Duration.FromMinutes(1);

    public List<AlertCondition> List(LivePlan? lastPlan) =>
        [.. ForStuckLevels(lastPlan), .. ForMootMessages(), .. ForBadValues()];

    private Instant GetEarliestEnd(JournalEntry entry) =>
        entry.Time + planningCase.Live.Replan.QuietPeriod + MinAlertDuration;

    private IEnumerable<AlertCondition> ForStuckLevels(LivePlan? lastPlan)
    {
        foreach (var lake in planningCase.Portfolio.Reservoirs)
        {
            var standstill = Standstill.Find(projection.Levels.Get(planningCase.Name, lake.Name));
            if (standstill is null || LevelGauge.Find(planningCase.Portfolio, lake.Name) is not { } gauge)
            {
                continue;
            }

            var check = new StuckSensorCheck(projection, planningCase, gauge, now);
            if (DescribeEvidence(check, standstill, lastPlan) is { } evidence)
            {
                yield return new AlertCondition(
                    AlertCodes.LevelStuck,
                    Severity.Warning,
                    lake.Name,
                    $"The level of '{lake.Name}' has {standstill.Describe()}, although {evidence}",
                    "Check the sensor, and send a level that was read by other means."
                );
            }
        }
    }

    private static string? DescribeEvidence(StuckSensorCheck check, Standstill standstill, LivePlan? lastPlan)
    {
        if (check.IsRefutedByMeters(standstill))
        {
            return "the meters show that the lake has moved. Further readings of that value are held back.";
        }

        if (lastPlan is not null && check.IsRefutedByPlan(standstill, lastPlan))
        {
            return "the lake must have moved if the plant ran as planned. Plans go on using that value.";
        }

        return null;
    }

    private IEnumerable<AlertCondition> ForMootMessages()
    {
        foreach (var held in projection.MootMessages.Where(held => GetEarliestEnd(held.Entry) > now))
        {
            foreach (var condition in InputAlertConditions.ForHeldMessages(planningCase, [held], now))
            {
                yield return condition with
                {
                    Action = "Nothing for this message, since good values have come after it. Check the sensor.",
                    Until = GetEarliestEnd(held.Entry),
                };
            }
        }
    }

    private IEnumerable<AlertCondition> ForBadValues()
    {
        foreach (var (entry, message, description) in projection.BadValues.PartlyBadMessages)
        {
            if (JournalChange.ContentAffects(message, planningCase))
            {
                var hasRecovered = projection.BadValues.HasRecoveredSince(entry, message);
                yield return new AlertCondition(
                    AlertCodes.QualityBad,
                    Severity.Warning,
                    message.Series,
                    $"The message '{entry.Id}' for '{message.Series}' has gaps: {description}.",
                    "Check the sensor, and send the right values if you have them."
                )
                {
                    Until = hasRecovered ? GetEarliestEnd(entry) : entry.Time + Journal.CorrectionPeriod,
                };
            }
        }
    }
}
