using System.Data.Common;
using System.Diagnostics.Metrics;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Telemetry;
using NodaTime;

namespace HydroDaemon.Web.Api.Monitoring;

/// <summary>The gauges whose values come from the database, so that every instance reports the same.</summary>
/// <remarks>A gauge's callback cannot wait for a query. It reports what the last refresh has read.</remarks>
internal sealed class DatabaseGauges
{
    private readonly JournalProjector projector;
    private readonly PlanStore plans;
    private readonly Outbox outbox;
    private readonly IClock clock;
    private volatile Readings latest = new();

    public DatabaseGauges(
        IMeterFactory meters,
        JournalProjector projector,
        PlanStore plans,
        Outbox outbox,
        IClock clock
    )
    {
        this.projector = projector;
        this.plans = plans;
        this.outbox = outbox;
        this.clock = clock;

        var meter = meters.Create(DaemonMetrics.MeterName);
        AddGauge("plan_age", "s", "Since the last plan.", () => latest.PlanAges);
        AddGauge("plan_gap", null, "Between the last plan and its proven bound, relative.", () => latest.PlanGaps);
        AddGauge("input_age", "s", "Since the end of a series' data. Negative for prices known ahead.", () =>
            latest.InputAges
        );
        AddGauge("outbox_depth", null, "Messages that wait to be published.", () => latest.OutboxDepth);
        AddGauge("alerts", null, "Alerts that are not cleared.", () => latest.AlertCounts);

        void AddGauge(string name, string? unit, string description, Func<IEnumerable<Measurement<double>>> observe) =>
            meter.CreateObservableGauge($"{meter.Name}.{name}", observe, unit, description);
    }

    public async Task RefreshAsync(CancellationToken cancellation)
    {
        try
        {
            latest = await ReadAsync(cancellation);
        }
        catch (DbException)
        {
            // Without the database the gauges are absent, which an alert rule watches for.
            latest = new Readings();
        }
    }

    private static List<Measurement<double>> MeasureInputAges(JournalProjection projection, Instant now)
    {
        var inputs = projection.Catalogue.Cases.SelectMany(planningCase => projection.GetInputAges(planningCase, now));
        var measured = inputs.Select(input => input.Age).Where(age => age.MeasuredUntil is not null);
        var measurements = new List<Measurement<double>>();
        foreach (var age in measured.DistinctBy(age => age.Series))
        {
            var seconds = (now - age.MeasuredUntil!.Value).TotalSeconds;
            measurements.Add(new Measurement<double>(seconds, CreateTag("series", age.Series)));
        }

        return measurements;
    }

    private static void AddPlan(Readings readings, StoredPlan plan, Instant now)
    {
        var caseTag = CreateTag("case", plan.Case);
        readings.PlanAges.Add(new Measurement<double>((now - plan.Time).TotalSeconds, caseTag));
        if (plan.Document.Bound is { } bound)
        {
            // The divisor is at least 1, so that an objective near zero does not blow the gap up.
            var objective = plan.Document.Objective;
            var gap = (bound - objective) / Math.Max(1, Math.Abs(objective));
            readings.PlanGaps.Add(new Measurement<double>(gap, caseTag));
        }
    }

    private static void AddAlerts(Readings readings, string caseName, CaseState state)
    {
        foreach (var (kind, count) in state.Alerts.CountBy(alert => new { alert.Code, alert.Severity }))
        {
            KeyValuePair<string, object?>[] tags =
            [
                CreateTag("case", caseName),
                CreateTag("code", kind.Code),
                CreateTag("severity", kind.Severity),
            ];
            readings.AlertCounts.Add(new Measurement<double>(count, tags));
        }
    }

    private static KeyValuePair<string, object?> CreateTag(string name, string value) => new(name, value);

    private async Task<Readings> ReadAsync(CancellationToken cancellation)
    {
        var now = clock.GetCurrentInstant();
        var readings = new Readings();
        readings.InputAges.AddRange(
            await projector.ReadAsync(projection => MeasureInputAges(projection, now), cancellation)
        );
        readings.OutboxDepth.Add(new Measurement<double>(await outbox.CountWaitingAsync(cancellation)));
        foreach (var planningCase in projector.Catalogue.Cases)
        {
            await AddCaseAsync(readings, planningCase, cancellation);
        }

        return readings;
    }

    private async Task AddCaseAsync(Readings readings, Case planningCase, CancellationToken cancellation)
    {
        var state = await plans.GetStateAsync(planningCase.Name, cancellation);
        AddAlerts(readings, planningCase.Name, state);

        var plan = await plans.FindLatestAsync(planningCase.Name, state, cancellation);
        if (plan is not null)
        {
            AddPlan(readings, plan, clock.GetCurrentInstant());
        }
    }

    private sealed class Readings
    {
        public List<Measurement<double>> PlanAges { get; } = [];

        public List<Measurement<double>> PlanGaps { get; } = [];

        public List<Measurement<double>> InputAges { get; } = [];

        public List<Measurement<double>> OutboxDepth { get; } = [];

        public List<Measurement<double>> AlertCounts { get; } = [];
    }
}
