using System.Diagnostics.Metrics;
using HydroDaemon.Service.Hosting;
using HydroDaemon.Service.Storage;
using Microsoft.Extensions.DependencyInjection;
using NodaTime;
using OpenTelemetry.Metrics;

namespace HydroDaemon.Web.Api;

/// <summary>The figures for Prometheus. Gauges are read from the database, so every instance gives the same.</summary>
internal sealed class Metrics : IDisposable
{
    public const string Path = "/metrics";

    private const string Name = "hydrodaemon";

    private readonly Meter meter = new(Name);
    private readonly Station station;

    public Metrics(Station station)
    {
        this.station = station;
        Gauge("plan_age", "s", "Since the last plan.", () => Plans(plan => (Now - plan.Time).TotalSeconds));
        Gauge("plan_gap", null, "Between the last plan and its proven bound, relative.", () =>
            Plans(plan =>
                (plan.Document.Bound - plan.Document.Objective) / Math.Max(1, Math.Abs(plan.Document.Objective))
            )
        );
        Gauge("input_age", "s", "Since the end of a series' data. Negative for prices known ahead.", InputAges);
        Gauge("outbox_depth", null, "Messages that wait to be published.", () =>
            [new Measurement<double>(station.Outbox.Depth())]
        );
        Gauge("alerts", null, "Alerts that are not cleared.", () =>
            station
                .Follower.Catalogue.Cases.SelectMany(planningCase => station.Plans.StateOf(planningCase.Name).Alerts)
                .CountBy(alert => (alert.Case, alert.Code, alert.Severity))
                .Select(open => new Measurement<double>(
                    open.Value,
                    Tag("case", open.Key.Case),
                    Tag("code", open.Key.Code),
                    Tag("severity", open.Key.Severity)
                ))
        );
    }

    private Instant Now => station.Clock.GetCurrentInstant();

    public static void AddTo(IServiceCollection services) =>
        services.AddOpenTelemetry().WithMetrics(metrics => metrics.AddMeter(Name).AddPrometheusExporter());

    public void Dispose() => meter.Dispose();

    private static KeyValuePair<string, object?> Tag(string name, string value) => new(name, value);

    // Without the database a gauge is absent, which an alert rule watches for.
    private void Gauge(string name, string? unit, string description, Func<IEnumerable<Measurement<double>>> read) =>
        meter.CreateObservableGauge(
            $"{Name}.{name}",
            IEnumerable<Measurement<double>> () =>
            {
                try
                {
                    return [.. read()];
                }
                catch (System.Data.Common.DbException)
                {
                    return [];
                }
            },
            unit,
            description
        );

    private IEnumerable<Measurement<double>> Plans(Func<StoredPlan, double?> figure) =>
        from planned in station.Follower.Catalogue.Cases
        let value = station.Keeper.LastPlan(planned.Name) is { } plan ? figure(plan) : null
        where value is not null
        select new Measurement<double>(value.Value, Tag("case", planned.Name));

    private List<Measurement<double>> InputAges() =>
        station.Follower.Read(
            List<Measurement<double>> (site) =>
                [
                    .. site
                        .Catalogue.Cases.SelectMany(planningCase => site.GetInputAges(planningCase, Now))
                        .Select(input => input.Age)
                        .Where(input => input.MeasuredUntil is not null)
                        .DistinctBy(input => input.Series)
                        .Select(input => new Measurement<double>(
                            (Now - input.MeasuredUntil!.Value).TotalSeconds,
                            Tag("series", input.Series)
                        )),
                ]
        );
}
