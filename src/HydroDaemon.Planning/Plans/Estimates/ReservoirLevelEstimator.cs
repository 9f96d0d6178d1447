using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Plans.Estimates;

/// <summary>
/// Estimates where the water is at the start of a plan. It carries each lake's last measured level forward, day by day,
/// with the flows that <see cref="PastFlowEstimator"/> gives.
/// </summary>
internal sealed class ReservoirLevelEstimator(Case planningCase, PlanningInputs inputs, List<string> notes)
{
    // A level that is taken to have stood still for a shorter time is not worth a note.
    private static readonly Duration MinStandstillForNote = Duration.FromDays(1);

    private readonly Portfolio portfolio = planningCase.Portfolio;
    private readonly DateTimeZone zone = planningCase.Live.TimeZone;
    private readonly PastFlowEstimator pastFlows = new(planningCase, inputs);

    /// <summary>
    /// By reservoir, the level at the start of the plan. Without a measurement, the case's initial level stands.
    /// </summary>
    /// <param name="notes">It receives a note for each level that could not be carried forward.</param>
    public static double[] EstimateLevels(Case planningCase, PlanningInputs inputs, List<string> notes)
    {
        var estimator = new ReservoirLevelEstimator(planningCase, inputs, notes);
        return [.. Enumerable.Range(0, planningCase.Portfolio.Reservoirs.Count).Select(estimator.EstimateLevel)];
    }

    /// <summary>
    /// For each route with a travel time, the water that was released within that time before the plan's start. It is
    /// taken to arrive evenly over the same time after the start.
    /// </summary>
    public static List<WaterInTransit> EstimateWaterInTransit(Case planningCase, PlanningInputs inputs)
    {
        var pastFlows = new PastFlowEstimator(planningCase, inputs);
        var inTransit = new List<WaterInTransit>();
        foreach (var route in pastFlows.Layout.Routes.Where(route => route.TravelHours > 0))
        {
            var releaseTime = new Interval(inputs.At - Duration.FromHours(route.TravelHours), inputs.At);
            var amount = route.UnitsPerFlow * pastFlows.EstimateFlows(releaseTime)[route.Entry];
            inTransit.Add(new WaterInTransit(route.Reservoir, amount, FromHour: 0, ToHour: route.TravelHours));
        }

        return inTransit;
    }

    private double EstimateLevel(int reservoir)
    {
        var lake = portfolio.Reservoirs[reservoir];
        var measurement = inputs.FindLevel(lake.Name);
        if (lake.IsIntake || measurement is null)
        {
            return lake.InitialLevel;
        }

        var start = IsReleaseMetered(reservoir) ? measurement.Time : SkipTimeWithoutPlan(measurement);
        if (start >= inputs.At)
        {
            return measurement.Value;
        }

        return CarryForward(reservoir, measurement.Value, new Interval(start, inputs.At));
    }

    private bool IsReleaseMetered(int reservoir)
    {
        var turbines = portfolio.Turbines.Where(turbine => turbine.From == reservoir).ToList();
        return turbines.Count > 0 && turbines.TrueForAll(turbine => turbine.Meter is not null);
    }

    /// <summary>
    /// The first instant after a measurement that an earlier plan covers. Until then the level is taken to stand still,
    /// because counting the inflow without any word of the release would only fill the lake.
    /// </summary>
    private Instant SkipTimeWithoutPlan(MeasuredLevel measurement)
    {
        var plannedFrom = inputs.PreviousPlan?.PlannedFlows.Times[0] ?? inputs.At;
        var standstill = plannedFrom - measurement.Time;
        if (standstill >= MinStandstillForNote)
        {
            notes.Add(
                $"The level of '{measurement.Reservoir}' is taken to have stood still for "
                    + $"{standstill.TotalDays:0.#} days after it was measured, "
                    + "since neither a meter nor an earlier plan says what was released."
            );
        }

        return Instant.Max(measurement.Time, plannedFrom);
    }

    /// <summary>
    /// The level at the end of an interval. It goes by days, so that a lake that fills on the way spills.
    /// </summary>
    private double CarryForward(int reservoir, double startLevel, Interval time)
    {
        var level = startLevel;
        foreach (var day in Timetable.SplitAt(time, Timetable.GetPeriodEnds(CalendarStep.Day, time, zone)))
        {
            var levelChanges = new double[portfolio.Reservoirs.Count];
            pastFlows.Layout.ApplyFlows(levelChanges, pastFlows.EstimateFlows(day));

            // A level that was measured above the maximum is believed, but rises no further.
            var maxLevel = pastFlows.FindFixedValue(portfolio.Reservoirs[reservoir].MaxLevel, day) ?? double.MaxValue;
            level = Math.Clamp(level + levelChanges[reservoir], 0, Math.Max(level, maxLevel));
        }

        return level;
    }
}
