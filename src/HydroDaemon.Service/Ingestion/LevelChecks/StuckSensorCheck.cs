using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Plans.Estimates;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Projection;
using NodaTime;

namespace HydroDaemon.Service.Ingestion.LevelChecks;

/// <summary>Tells whether so much water has moved during a standstill that the sensor must have shown it.</summary>
/// <remarks>
/// With n the net flow into the lake in an hour, g the sum of all its flows without their signs, and e their
/// relative error, the lake has certainly risen and fallen by
/// <code>
/// rise(t) = max(0, rise(t−1) + n − e·g)
/// fall(t) = max(0, fall(t−1) − n − e·g)
/// </code>
/// These are cumulative sums as in a CUSUM chart, so they also catch a basin that is back at its level every night.
/// </remarks>
internal sealed class StuckSensorCheck(JournalProjection projection, Case planningCase, LevelGauge gauge, Instant now)
{
    // A plant may leave its plan, so the plan must expect much more of a move than meters must show.
    private static readonly Evidence Meters = new(FlowError: 0.15, MinShare: 0.005, MinSteps: 1.25);
    private static readonly Evidence Plan = new(FlowError: 0.3, MinShare: 0.02, MinSteps: 2);
    private static readonly Duration MinStandstillAgainstPlan = Duration.FromDays(1);

    // This close to its upper limit a lake may be spilling, and this close to its lower one it may have run dry.
    private const double LimitBandShare = 0.03;

    // A meter's values may come as late as the morning after their day.
    private static readonly Duration MaxMeterDelay = Duration.FromDays(2);
    private const double MinCoverage = 0.95;
    private static readonly Duration MaxLookBack = Duration.FromDays(30);

    private readonly Portfolio portfolio = planningCase.Portfolio;

    /// <summary>Whether measurements alone refute the standstill. That takes a meter on every way in and out.</summary>
    public bool IsRefutedByMeters(Standstill standstill)
    {
        var meters = ListMeters();
        if (meters.Contains(null) || HasUnmeasuredWaterway())
        {
            return false;
        }

        var inputs = GatherInputs(lastPlan: null);
        var inflow = (gauge.Lake.Inflow as SeriesParameter)?.Series;
        var sources = meters.Append(inflow).OfType<string>().Select(inputs.MeasurementsOf).ToList();
        var hours = SplitIntoHours(standstill.First.Time, standstill.Last.Time);
        var measuredHours = hours.Select(hour => IsCovered(sources, hour) ? hour : (Interval?)null);
        return MustHaveMoved(standstill, new PastFlowEstimator(planningCase, inputs), measuredHours, Meters);
    }

    /// <summary>Whether the flows refute it, if those that are not measured were as the plans expected.</summary>
    public bool IsRefutedByPlan(Standstill standstill, LivePlan lastPlan)
    {
        var start = Instant.Max(standstill.First.Time, lastPlan.PlannedFlows.Times[0]);
        if (standstill.Last.Time - start < MinStandstillAgainstPlan)
        {
            return false;
        }

        // A meter that reports will soon tell the last hours too, so the plan is not asked for them.
        var inputs = GatherInputs(lastPlan);
        var meters = ListMeters().OfType<string>().Select(inputs.MeasurementsOf).Where(meter => !meter.IsEmpty);
        var meterEnds = meters.Select(meter => meter.End).Where(end => end > now - MaxMeterDelay);
        var hours = SplitIntoHours(start, meterEnds.Append(standstill.Last.Time).Min()).Cast<Interval?>();
        return MustHaveMoved(standstill, new PastFlowEstimator(planningCase, inputs), hours, Plan);
    }

    private static bool IsCovered(List<TimeSeries> sources, Interval hour) =>
        sources.TrueForAll(source => source.AverageOver(hour).Coverage >= MinCoverage);

    private static IEnumerable<Interval> SplitIntoHours(Instant start, Instant end)
    {
        var hour = Duration.FromHours(1);
        for (var time = Instant.Max(start, end - MaxLookBack); time + hour <= end; time += hour)
        {
            yield return new Interval(time, time + hour);
        }
    }

    /// <summary>The meter of each machine that fills or drains the lake, with null for one that has none.</summary>
    private List<string?> ListMeters()
    {
        var lake = gauge.Index;
        var turbines = portfolio.Turbines.Where(turbine =>
            turbine.From == lake || turbine.To.Any(arrival => arrival.Reservoir == lake)
        );
        var pumps = portfolio.Pumps.Where(pump => pump.To.Reservoir == lake || pump.From?.Reservoir == lake);
        return [.. turbines.Select(turbine => turbine.Meter), .. pumps.Select(pump => pump.Meter)];
    }

    // A lake without a turbine releases its water by ways that nobody meters.
    private bool HasUnmeasuredWaterway()
    {
        var lake = gauge.Index;
        var hasOutlet =
            portfolio.Turbines.Any(turbine => turbine.From == lake)
            || portfolio.Pumps.Any(pump => pump.From?.Reservoir == lake);
        return !hasOutlet
            || gauge.Lake.MinOutflow is not null
            || portfolio.Gates.Any(gate => gate.From == lake || gate.To == lake)
            || portfolio.Reservoirs.Any(above => above.SpillTo == lake)
            || portfolio.TravelDelays.Any(delay => delay.Reservoir == lake);
    }

    private PlanningInputs GatherInputs(LivePlan? lastPlan)
    {
        var live = planningCase.Live;
        var flowSeries = live.Series.Where(series => series.Kind is SeriesKind.Inflow or SeriesKind.Output);
        var known = flowSeries.ToDictionary(
            series => series.Name,
            series => projection.GetSeries(series).GetKnownAt(series, live.TimeZone, now)
        );
        return new PlanningInputs(now, known) { PreviousPlan = lastPlan };
    }

    /// <param name="hours">The hours of the standstill, with null for one whose flows are unknown.</param>
    private bool MustHaveMoved(
        Standstill standstill,
        PastFlowEstimator pastFlows,
        IEnumerable<Interval?> hours,
        Evidence evidence
    )
    {
        var step = gauge.FindSmallestStep(standstill.Log) ?? gauge.GetRounding(standstill.Last);
        var visibleMove = Math.Max(evidence.MinShare * gauge.Capacity, evidence.MinSteps * step);
        var content = gauge.GetContent(standstill.Last);
        var band = (LimitBandShare * gauge.Capacity) + step;
        var routes = pastFlows.Layout.Routes.Where(route => route.Reservoir == gauge.Index).ToList();
        var rise = 0.0;
        var fall = 0.0;
        foreach (var knownHour in hours)
        {
            if (knownHour is not { } hour)
            {
                rise = 0;
                fall = 0;
                continue;
            }

            var flows = pastFlows.EstimateFlows(hour);
            var amounts = routes.ConvertAll(route => route.UnitsPerFlow * flows[route.Entry]);
            var error = evidence.FlowError * amounts.Sum(Math.Abs);
            var isFull = content >= GetUpperLimit(pastFlows, hour) - band;
            var isDry = content <= (pastFlows.FindFixedValue(gauge.Lake.MinLevel, hour) ?? 0) + band;

            // Only meters can tell that a full lake has given more than it got.
            var mayStayUp = isDry || (isFull && evidence != Meters);
            rise = isFull ? 0 : Math.Max(0, rise + amounts.Sum() - error);
            fall = mayStayUp ? 0 : Math.Max(0, fall - amounts.Sum() - error);
            if (Math.Max(rise, fall) > visibleMove)
            {
                return true;
            }
        }

        return false;
    }

    private double GetUpperLimit(PastFlowEstimator pastFlows, Interval hour)
    {
        var floodRoom = gauge.Lake.FloodRoom is { } room ? pastFlows.FindFixedValue(room, hour) : null;
        return (pastFlows.FindFixedValue(gauge.Lake.MaxLevel, hour) ?? gauge.Capacity) - (floodRoom ?? 0);
    }

    /// <param name="MinShare">The least move that a sensor must show, as a share of the capacity.</param>
    /// <param name="MinSteps">The same, in steps of the sensor.</param>
    private sealed record Evidence(double FlowError, double MinShare, double MinSteps);
}
