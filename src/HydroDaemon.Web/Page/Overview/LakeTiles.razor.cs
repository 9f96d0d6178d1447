using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Plans.Limits;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Questions;
using HydroDaemon.Service.Storage;
using HydroDaemon.Web.Page.Plans;
using HydroDaemon.Web.Page.Shared;
using Microsoft.AspNetCore.Components;
using NodaTime;

namespace HydroDaemon.Web.Page.Overview;

/// <summary>The level of a lake, its target in a week, its water value, and the limits on its release.</summary>
public sealed partial class LakeTiles
{
    private const int DaysToTarget = 7;

    private MeasuredLevel? measurement;
    private TimedTarget? band;

    [CascadingParameter]
    private CaseStatus Status { get; set; } = null!;

    [CascadingParameter]
    private ReservoirPlan Lake { get; set; } = null!;

    [Inject]
    private JournalProjector Projector { get; set; } = null!;

    [Inject]
    private PlanStore Plans { get; set; } = null!;

    private Case Case => Status.Case;

    private double Level => measurement?.Value ?? Lake.Level;

    private TimedTarget Target => Lake.TargetAt(Now.PlusLocalDays(DaysToTarget, Case.Live.TimeZone));

    private double WaterValue => Lake.TargetAt(Now).WaterValue;

    private double WaterValuePerMwh => WaterValue / Case.Portfolio.GetMwhPerUnit(Lake.Name);

    protected override async Task LoadAsync(CancellationToken cancellation)
    {
        var measurements = await Projector.ReadAsync(
            projection => projection.GetCase(Case.Name).GetMeasuredLevels(Case, Lake.Name),
            cancellation
        );
        measurement = measurements.LastOrDefault();
        if (measurement is not null)
        {
            band = await FindBandAsync(measurement.Time, cancellation);
        }
    }

    /// <summary>
    /// Finds the band of the last plan before a measurement. A later plan starts from it, and so always fits.
    /// </summary>
    private async Task<TimedTarget?> FindBandAsync(Instant measuredAt, CancellationToken cancellation)
    {
        var plan = await Plans.FindLastByAsync(Case.Name, measuredAt - Duration.FromSeconds(1), cancellation);
        return plan?.Live.FindReservoir(Lake.Name)?.InterpolateTarget(plan.Live.At, measuredAt);
    }

    private string FormatLevel(double level) => $"{level:#,0.#} {Lake.Unit}";

    /// <summary>Lists the limits that bind at the lake's level or, if none does, the nearest one.</summary>
    private List<ReleaseLimit> ListShownLimits()
    {
        var limits = Status.Plan!.Live.ReleaseLimitsAt(Now).FindAll(limit => limit.Reservoir == Lake.Name);
        var binding = limits.FindAll(limit => limit.BindsAt(Level));
        return binding.Count > 0 ? binding : [.. limits.OrderBy(limit => Math.Abs(limit.Level - Level)).Take(1)];
    }

    private string DescribeRelease(ReleaseLimit limit)
    {
        if (!limit.BindsAt(Level))
        {
            return "Free";
        }

        return limit.Kind switch
        {
            ReleaseLimitKind.NoRelease => "Forbidden",
            ReleaseLimitKind.InflowOnly => "Only the inflow",
            _ => "Required",
        };
    }

    private string DescribeLimit(ReleaseLimit limit) =>
        $"{ReleaseLimitTable.DescribeKind(limit.Kind)} {FormatLevel(limit.Level)}, because of {limit.Limit}";

    private string DescribeMeasurement()
    {
        if (measurement is null)
        {
            return "never measured";
        }

        var age = $"{DurationText.Format(Now - measurement.Time)} ago";
        if (band is null)
        {
            return age;
        }

        var tolerance = Case.Live.Replan.LevelTolerance * Lake.Capacity;
        var lowerEdge = band.P10 - tolerance;
        var upperEdge = band.P90 + tolerance;
        return $"{DescribeSide(lowerEdge, upperEdge)} its band of {lowerEdge:0.#} to {upperEdge:0.#}, {age}";
    }

    private string DescribeSide(double lowerEdge, double upperEdge)
    {
        if (Level > upperEdge)
        {
            return "▲ above";
        }

        return Level < lowerEdge ? "▼ below" : "in";
    }
}
