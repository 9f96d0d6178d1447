using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Scenarios;

namespace HydroDaemon.Planning.Plans;

/// <summary>Gives a lake without an end condition one, so that it is not emptied for the horizon's sake.</summary>
internal sealed class EndConditions(Portfolio portfolio, ScenarioGraph year)
{
    /// <summary>With a market, water left is worth the price at which a normal year's water is just used up. Without, the lake ends as it starts.</summary>
    public static Portfolio Complete(Portfolio portfolio, Func<ScenarioGraph> yearAfter, List<string> notes)
    {
        if (!portfolio.Reservoirs.Any(IsOpenEnded))
        {
            return portfolio;
        }

        var derived = new EndConditions(portfolio, yearAfter());
        return portfolio with
        {
            Reservoirs = [.. portfolio.Reservoirs.Select((reservoir, i) =>
            {
                if (!IsOpenEnded(reservoir))
                {
                    return reservoir;
                }

                var value = derived.Value(i);
                notes.Add($"'{reservoir.Name}' has no end condition, so " + (value is null
                    ? "it is to end no lower than it starts."
                    : $"water left at the end counts {value:0.##} per {reservoir.Unit.Name}, at which a normal year's inflow is just used up."));
                return value is null ? reservoir with { EndMin = reservoir.Initial } : reservoir with { EndValue = value };
            })],
        };
    }

    private static bool IsOpenEnded(Reservoir reservoir) => reservoir is { IsIntake: false, EndMin: null, EndMax: null, EndValue: null };

    private double? Value(int reservoir)
    {
        var turbines = portfolio.Turbines.Where(turbine => turbine.From == reservoir).ToList();
        if (turbines.Exists(turbine => portfolio.Zones[turbine.Zone].Price is null))
        {
            return null;
        }

        var below = turbines.Count == 0
            ? portfolio.Reservoirs[reservoir].SpillTo is { } next ? Value(next) * Share(reservoir, next) : 0
            : turbines.Max(turbine => turbine.To.Sum(arrival => Value(arrival.Reservoir) * arrival.UnitsPerMwh / turbine.UnitsPerMwh));

        // Each use of water, by what it earns for a unit. Not pumping counts as one.
        var uses = turbines.SelectMany(turbine => Hours(turbine.Zone, turbine.MaxMw, turbine.Cost, -1, turbine.UnitsPerMwh)).ToList();
        var pumping = portfolio.Pumps.Where(pump => pump.To.Reservoir == reservoir && portfolio.Zones[pump.Zone].Price is not null)
            .SelectMany(pump => Hours(pump.Zone, pump.MaxMw, pump.Cost, 1, pump.To.UnitsPerMwh)).ToList();
        var (water, marginal) = (YearlyWater(reservoir) + pumping.Sum(hours => hours.Units), 0.0);
        foreach (var (value, units) in uses.Concat(pumping).OrderByDescending(use => use.Value).TakeWhile(_ => water >= 0))
        {
            (water, marginal) = (water - units, value);
        }

        return Math.Max(0, marginal) + below;
    }

    private IEnumerable<(double Value, double Units)> Hours(int zone, Value maxMw, Value cost, int costSign, double unitsPerMwh) => Blocks().Select(at => (
        (portfolio.Zones[zone].Price!.At(at.At) + (costSign * cost.At(at.At))) / unitsPerMwh, Math.Max(0, maxMw.At(at.At)) * at.Hours * unitsPerMwh));

    private double YearlyWater(int reservoir)
    {
        var lake = portfolio.Reservoirs[reservoir];
        var own = Blocks().Sum(at => (lake.Inflow.At(at.At) - lake.MinSpill.At(at.At)) * at.Hours * lake.Unit.PerRateHour);
        var fromAbove = portfolio.Turbines.GroupBy(turbine => turbine.From).Sum(above => above.Average(turbine =>
            turbine.To.Where(arrival => arrival.Reservoir == reservoir).Sum(arrival => YearlyWater(above.Key) * arrival.UnitsPerMwh / turbine.UnitsPerMwh)));
        return Math.Max(0, own) + fromAbove;
    }

    private double Share(int from, int to) => portfolio.Reservoirs[from].Unit.In(portfolio.Reservoirs[to].Unit);

    private IEnumerable<(Situation At, double Hours)> Blocks() =>
        year.Stages.SelectMany((stage, t) => stage.Blocks.Select((block, b) => (year.At(t, 0, b), block.Hours)));
}
