using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Plans;

/// <summary>Carries a measured level forward: by measured inflow and metered output where they exist, and by the earlier plans where not.</summary>
internal sealed class ReservoirLevelEstimator(Case planningCase, PlanningInputs inputs, List<string> notes)
{
    private readonly Portfolio portfolio = planningCase.Portfolio;
    private readonly FlowLayout ledger = new(planningCase.Portfolio);

    public static double[] EstimateLevels(Case planningCase, PlanningInputs inputs, List<string> notes)
    {
        var carrier = new ReservoirLevelEstimator(planningCase, inputs, notes);
        return
        [
            .. planningCase.Portfolio.Reservoirs.Select(
                (reservoir, i) =>
                    !reservoir.IsIntake
                    && inputs.Levels.FirstOrDefault(level => level.Reservoir == reservoir.Name) is { } measured
                        ? carrier.Carry(i, measured.Value, measured.Time)
                        : reservoir.InitialLevel
            ),
        ];
    }

    /// <summary>The water that is still underway from what was lately released.</summary>
    public static List<WaterInTransit> EstimateWaterInTransit(Case planningCase, PlanningInputs inputs)
    {
        var carrier = new ReservoirLevelEstimator(planningCase, inputs, []);
        return
        [
            .. carrier
                .ledger.Routes.Where(effect => effect.TravelHours > 0)
                .Select(effect => new WaterInTransit(
                    effect.Reservoir,
                    effect.UnitsPerFlow
                        * carrier.Flows(new Interval(inputs.At - Duration.FromHours(effect.TravelHours), inputs.At))[
                            effect.Entry
                        ],
                    0,
                    effect.TravelHours
                )),
        ];
    }

    private double Carry(int reservoir, double level, Instant from)
    {
        // Inflow without any word of the outflow would only fill the lake, so until the first plan the level holds.
        var meters = portfolio
            .Turbines.Where(turbine => turbine.From == reservoir)
            .Select(turbine => turbine.Meter)
            .ToList();
        if (meters.Count == 0 || meters.Contains(null))
        {
            var planFrom = inputs.PreviousPlan?.PlannedFlows.Times[0] ?? inputs.At;
            if (planFrom - from >= Duration.FromDays(1))
            {
                notes.Add(
                    $"The level of '{portfolio.Reservoirs[reservoir].Name}' is taken to have stood still for {(planFrom - from).TotalDays:0.#} days "
                        + "after it was measured, since neither a meter nor an earlier plan says what was released."
                );
            }

            from = Instant.Max(from, planFrom);
        }

        var zone = planningCase.Live.Zone;
        var midnights = CalendarStep
            .Day.PeriodsFrom(from, zone)
            .Select(day => day.End)
            .TakeWhile(end => end < inputs.At);
        foreach (var time in from < inputs.At ? Timetable.SplitAt(new Interval(from, inputs.At), midnights) : [])
        {
            var change = new double[portfolio.Reservoirs.Count];
            ledger.ApplyFlows(change, Flows(time));
            var max = Planned(portfolio.Reservoirs[reservoir].Max, time) ?? double.MaxValue;
            level = Math.Clamp(level + change[reservoir], 0, Math.Max(level, max));
        }

        return level;
    }

    private double[] Flows(Interval time)
    {
        double[] flows =
        [
            .. ledger.FlowNames.Select(name => inputs.PreviousPlan?.PlannedFlows.TotalOver(name, time) ?? 0),
        ];
        foreach (
            var (i, meter) in portfolio
                .Turbines.Select(turbine => turbine.Meter)
                .Concat(portfolio.Pumps.Select(pump => pump.Meter))
                .Index()
        )
        {
            var mwh = meter is null ? flows[i] : Math.Abs(Measured(meter, time, 1, flows[i]));
            if (i < portfolio.Turbines.Count && !portfolio.Turbines[i].HasConstantEfficiency && flows[i] > 0)
            {
                // At the efficiency that was planned.
                flows[ledger.ExtraWaterEntry(i)] *= mwh / flows[i];
            }

            flows[i] = mwh;
        }

        foreach (var (i, reservoir) in portfolio.Reservoirs.Index())
        {
            flows[ledger.SpillEntry(i)] =
                inputs.PreviousPlan?.PlannedFlows.Times[0] <= time.Start
                    ? flows[ledger.SpillEntry(i)]
                    : (Planned(reservoir.MinSpill, time) ?? 0) * reservoir.Unit.ContentPerFlowHour * time.Hours();
            flows[ledger.InflowEntry(i)] = reservoir.Inflow is SeriesParameter inflow
                ? Measured(
                    inflow.Series,
                    time,
                    inflow.Scale * reservoir.Unit.ContentPerFlowHour,
                    flows[ledger.InflowEntry(i)]
                )
                : Planned(reservoir.Inflow, time)!.Value * reservoir.Unit.ContentPerFlowHour * time.Hours();
        }

        return flows;
    }

    private double Measured(string series, Interval time, double perRateHour, double otherwise)
    {
        var (mean, coverage) = inputs.Series.GetValueOrDefault(series)?.Measured.AverageOver(time) ?? (0, 0);
        return double.Lerp(otherwise, mean * perRateHour * time.Hours(), coverage);
    }

    private double? Planned(Parameter value, Interval time) =>
        value switch
        {
            ConstantParameter constant => constant.Number,
            CalendarParameter calendar => calendar.ValueOn(planningCase.Live.Zone.DateOf(time.Start)),
            _ => null,
        };
}
