using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Plans;

/// <summary>Carries a measured level forward: by measured inflow and metered output where they exist, and by the earlier plans where not.</summary>
internal sealed class CarriedLevels(Case planned, Knowledge known, List<string> notes)
{
    private readonly Portfolio portfolio = planned.Portfolio;
    private readonly Ledger ledger = new(planned.Portfolio);

    public static double[] At(Case planned, Knowledge known, List<string> notes)
    {
        var carrier = new CarriedLevels(planned, known, notes);
        return
        [
            .. planned.Portfolio.Reservoirs.Select(
                (reservoir, i) =>
                    !reservoir.IsIntake
                    && known.Levels.FirstOrDefault(level => level.Reservoir == reservoir.Name) is { } measured
                        ? carrier.Carry(i, measured.Value, measured.Time)
                        : reservoir.Initial
            ),
        ];
    }

    /// <summary>The water that is still underway from what was lately released.</summary>
    public static List<Parcel> Underway(Case planned, Knowledge known)
    {
        var carrier = new CarriedLevels(planned, known, []);
        return
        [
            .. carrier
                .ledger.Effects.Where(effect => effect.TravelHours > 0)
                .Select(effect => new Parcel(
                    effect.Reservoir,
                    effect.Units
                        * carrier.Flows(new Interval(known.At - Duration.FromHours(effect.TravelHours), known.At))[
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
            var planFrom = known.Previous?.Course.Times[0] ?? known.At;
            if (planFrom - from >= Duration.FromDays(1))
            {
                notes.Add(
                    $"The level of '{portfolio.Reservoirs[reservoir].Name}' is taken to have stood still for {(planFrom - from).TotalDays:0.#} days "
                        + "after it was measured, since neither a meter nor an earlier plan says what was released."
                );
            }

            from = Instant.Max(from, planFrom);
        }

        var zone = planned.Live.Zone;
        var midnights = CalendarStep.Day.From(from, zone).Select(day => day.End).TakeWhile(end => end < known.At);
        foreach (var time in from < known.At ? Timetable.Cut(new Interval(from, known.At), midnights) : [])
        {
            var change = new double[portfolio.Reservoirs.Count];
            ledger.Move(change, Flows(time));
            var max = Planned(portfolio.Reservoirs[reservoir].Max, time) ?? double.MaxValue;
            level = Math.Clamp(level + change[reservoir], 0, Math.Max(level, max));
        }

        return level;
    }

    private double[] Flows(Interval time)
    {
        double[] flows = [.. ledger.Names.Select(name => known.Previous?.Course.Over(name, time) ?? 0)];
        foreach (
            var (i, meter) in portfolio
                .Turbines.Select(turbine => turbine.Meter)
                .Concat(portfolio.Pumps.Select(pump => pump.Meter))
                .Index()
        )
        {
            var mwh = meter is null ? flows[i] : Math.Abs(Measured(meter, time, 1, flows[i]));
            if (i < portfolio.Turbines.Count && !portfolio.Turbines[i].IsNominal && flows[i] > 0)
            {
                // At the efficiency that was planned.
                flows[ledger.Extra(i)] *= mwh / flows[i];
            }

            flows[i] = mwh;
        }

        foreach (var (i, reservoir) in portfolio.Reservoirs.Index())
        {
            flows[ledger.Spill(i)] =
                known.Previous?.Course.Times[0] <= time.Start
                    ? flows[ledger.Spill(i)]
                    : (Planned(reservoir.MinSpill, time) ?? 0) * reservoir.Unit.PerRateHour * time.Hours();
            flows[ledger.Inflow(i)] = reservoir.Inflow is FromSeries inflow
                ? Measured(inflow.Series, time, inflow.Scale * reservoir.Unit.PerRateHour, flows[ledger.Inflow(i)])
                : Planned(reservoir.Inflow, time)!.Value * reservoir.Unit.PerRateHour * time.Hours();
        }

        return flows;
    }

    private double Measured(string series, Interval time, double perRateHour, double otherwise)
    {
        var (mean, coverage) = known.Series.GetValueOrDefault(series)?.Measured.Over(time) ?? (0, 0);
        return double.Lerp(otherwise, mean * perRateHour * time.Hours(), coverage);
    }

    private double? Planned(Value value, Interval time) =>
        value switch
        {
            Constant constant => constant.Number,
            ByCalendar calendar => calendar.On(planned.Live.Zone.DayOf(time.Start)),
            _ => null,
        };
}
