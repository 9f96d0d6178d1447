using System.Collections.ObjectModel;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Cases.Reserves;
using NodaTime;

namespace HydroDaemon.Planning.Cases;

/// <summary>A portfolio holds all assets of a case. They refer to each other by their index in these lists.</summary>
/// <param name="Generators">The thermal plants, followed by the renewable ones.</param>
/// <param name="Zones">At least one. An asset that names no zone is in the first.</param>
/// <param name="Reserves">The reserve products that the machines may offer.</param>
internal sealed record Portfolio(
    IReadOnlyList<Reservoir> Reservoirs,
    IReadOnlyList<Turbine> Turbines,
    IReadOnlyList<Pump> Pumps,
    IReadOnlyList<Generator> Generators,
    IReadOnlyList<Zone> Zones,
    IReadOnlyList<Line> Lines,
    IReadOnlyList<ReserveProduct> Reserves
)
{
    public IReadOnlyList<Gate> Gates { get; init; } = [];

    public IReadOnlyList<Contract> Contracts { get; init; } = [];

    /// <summary>The planned outages that the file of a live case lists.</summary>
    public IReadOnlyList<Maintenance> Maintenance { get; init; } = [];

    /// <summary>
    /// The share of the plant that these assets stand for. They are scaled to it already, and a measurement of the
    /// whole plant must be multiplied by it.
    /// </summary>
    public double OwnerShare { get; init; } = 1;

    /// <summary>The <see cref="OwnerShare"/> as documents state it, which is null for the whole plant.</summary>
    public double? PartialShare => OwnerShare < 1 ? OwnerShare : null;

    /// <summary>What a unit of violation costs in money, for the soft limits to which the case gives a price.</summary>
    public IReadOnlyDictionary<LimitKey, double> PenaltyPrices { get; init; } =
        ReadOnlyDictionary<LimitKey, double>.Empty;

    /// <summary>The indexes of the reservoirs that store water from one stage to the next: all but intakes.</summary>
    public IReadOnlyList<int> Lakes =>
        [.. Enumerable.Range(0, Reservoirs.Count).Where(reservoir => !Reservoirs[reservoir].IsIntake)];

    /// <summary>The names that an outage can refer to. Lines count as machines here.</summary>
    public IEnumerable<string> MachineNames =>
        [
            .. Turbines.Select(turbine => turbine.Name),
            .. Pumps.Select(pump => pump.Name),
            .. Generators.Select(generator => generator.Name),
            .. Lines.Select(line => line.Name),
        ];

    /// <summary>The parameters of all assets, in a fixed order.</summary>
    public IEnumerable<Parameter> Parameters => PortfolioParameters.List(this);

    /// <summary>
    /// Whether some reserve product is more than headroom on one turbine, so that the plan must share reserve out among
    /// the machines.
    /// </summary>
    public bool HasPooledReserve => !Reserves.All(IsHeadroomOnOneTurbine);

    /// <summary>Whether the yield of some turbine follows the level of its lake.</summary>
    public bool HasHead => Turbines.Any(turbine => turbine.Head is not null);

    /// <summary>
    /// Whether there is more than plain hydro power, so that a plan reports production, its cost and its emissions.
    /// </summary>
    public bool ReportsProduction =>
        Generators.Count > 0
        || GetCommittedMachines().Count > 0
        || Turbines.Any(turbine => turbine.Fuel is not null || turbine.FullCost is not null);

    /// <summary>The waterways that take time to reach their reservoir: of turbines, of gates, and of spill.</summary>
    public IEnumerable<TravelDelay> TravelDelays => ListWaterways().Where(waterway => waterway.Hours > 0);

    /// <summary>Lists the pumps that are the same machine as a turbine, running the other way.</summary>
    public IEnumerable<int> PumpsThatReverse(int turbine) =>
        Enumerable.Range(0, Pumps.Count).Where(pump => Pumps[pump].ReversibleTurbine == turbine);

    /// <summary>Lists the machines that are switched on and off: turbines, then pumps, then generators.</summary>
    public List<CommittedMachine> GetCommittedMachines()
    {
        var machines = new List<CommittedMachine>();
        foreach (var (index, turbine) in Turbines.Index())
        {
            if (turbine.Commitment is { } commitment)
            {
                machines.Add(new(MachineKind.Turbine, index, turbine.Name, commitment, turbine.Fuel, turbine.MaxMw));
            }
        }

        foreach (var (index, pump) in Pumps.Index())
        {
            if (pump.Commitment is { } commitment)
            {
                machines.Add(new(MachineKind.Pump, index, pump.Name, commitment, Fuel: null, pump.MaxMw));
            }
        }

        foreach (var (index, plant) in Generators.Index())
        {
            if (plant.Commitment is { } commitment)
            {
                machines.Add(new(MachineKind.Generator, index, plant.Name, commitment, plant.Fuel, plant.MaxMw));
            }
        }

        return machines;
    }

    /// <summary>Copies the portfolio with other initial levels and end values, and without end limits.</summary>
    /// <param name="levels">The initial level of each reservoir.</param>
    /// <param name="endValues">
    /// The <see cref="Reservoir.EndValue"/> of each reservoir, which keeps its decline, or null if none has one.
    /// </param>
    public Portfolio WithBoundaryConditions(IReadOnlyList<double> levels, IReadOnlyList<double?>? endValues)
    {
        var reservoirs = new Reservoir[Reservoirs.Count];
        foreach (var (index, reservoir) in Reservoirs.Index())
        {
            reservoirs[index] = reservoir with
            {
                InitialLevel = levels[index],
                EndMin = null,
                EndMax = null,
                EndValue = endValues?[index],
                EndValueDecline = endValues is null ? null : reservoir.EndValueDecline,
            };
        }

        return this with
        {
            Reservoirs = reservoirs,
        };
    }

    /// <summary>
    /// Copies the portfolio with all reserve paid at its clearing price, as for a bidder who knows what each auction
    /// will accept.
    /// </summary>
    public Portfolio WithMarginalReservePrices() =>
        this with
        {
            Reserves = [.. Reserves.Select(product => product with { Price = product.MarginalPrice })],
        };

    /// <summary>
    /// Tells whether a reservoir is so small that it cycles daily: its turbines and pumps together can move more than
    /// its capacity in 24 hours.
    /// </summary>
    /// <remarks>
    /// A capacity that comes from a series has no known maximum. Such a machine is not counted, and such a reservoir
    /// never cycles daily.
    /// </remarks>
    public bool CyclesDaily(int reservoir)
    {
        if (Reservoirs[reservoir].MaxLevel.MaxValue is not { } capacity)
        {
            return false;
        }

        var releasePerHour = Turbines
            .Where(turbine => turbine.From == reservoir)
            .Sum(turbine => MaxUnitsPerHour(turbine.MaxMw, turbine.UnitsPerMwh));
        var liftPerHour = Pumps
            .Where(pump => pump.To.Reservoir == reservoir)
            .Sum(pump => MaxUnitsPerHour(pump.MaxMw, pump.To.UnitsPerMwh));
        return capacity < NodaConstants.HoursPerDay * (releasePerHour + liftPerHour);
    }

    /// <summary>
    /// Computes, for each reservoir, the MWh that one unit of its water yields on its best way down the valley. A
    /// reservoir without a turbine gets its unit's <see cref="StorageUnit.DefaultMwhPerUnit"/>.
    /// </summary>
    /// <remarks>
    /// A turbine that takes u units for one MWh, and passes a(r) units on to each reservoir r, yields
    /// (1 + Σ a(r)·mwhPerUnit(r)) / u for each unit. A reservoir gets the maximum over its turbines. Each sweep settles
    /// at least one more step of the cascade from below, so as many sweeps as there are reservoirs are enough.
    /// </remarks>
    public double[] ComputeEnergyEquivalents() => ComputeEnergyEquivalents(_ => 1);

    /// <summary>Computes the same for turbines at their best points, and at the heads of some levels.</summary>
    public double[] ComputeEnergyEquivalentsAt(IReadOnlyList<double> levels) =>
        ComputeEnergyEquivalents(turbine =>
            (turbine.Head?.RatioAt(Reservoirs[turbine.From], levels[turbine.From]) ?? 1) / turbine.BestPointWaterFactor
        );

    /// <param name="yieldOf">Gives the MWh that a turbine makes of the nominal water for one.</param>
    private double[] ComputeEnergyEquivalents(Func<Turbine, double> yieldOf)
    {
        var mwhPerUnit = new double[Reservoirs.Count];
        for (var sweep = 0; sweep < Reservoirs.Count; sweep++)
        {
            foreach (var turbine in Turbines)
            {
                var downstreamMwh = turbine.To.Sum(arrival => arrival.UnitsPerMwh * mwhPerUnit[arrival.Reservoir]);
                var throughTurbine = (yieldOf(turbine) + downstreamMwh) / turbine.UnitsPerMwh;
                mwhPerUnit[turbine.From] = Math.Max(mwhPerUnit[turbine.From], throughTurbine);
            }
        }

        return [.. mwhPerUnit.Select((mwh, index) => mwh > 0 ? mwh : Reservoirs[index].Unit.DefaultMwhPerUnit)];
    }

    private static double MaxUnitsPerHour(Parameter capacityMw, double unitsPerMwh) =>
        capacityMw.MaxValue is { } maxMw ? maxMw * unitsPerMwh : 0;

    // Such a product only narrows the range of its turbine's output, and stops the pump if the machine is reversible.
    private static bool IsHeadroomOnOneTurbine(ReserveProduct product)
    {
        if (product.Turbines.Count != 1 || product.Pumps.Count > 0)
        {
            return false;
        }

        return product.SustainHours == 0 && product.Activation is null;
    }

    private IEnumerable<TravelDelay> ListWaterways()
    {
        foreach (var turbine in Turbines)
        {
            foreach (var arrival in turbine.To)
            {
                yield return new TravelDelay(arrival.Reservoir, turbine.TravelHours);
            }
        }

        foreach (var gate in Gates)
        {
            if (gate.To is { } downstream)
            {
                yield return new TravelDelay(downstream, gate.TravelHours);
            }
        }

        foreach (var reservoir in Reservoirs)
        {
            if (reservoir.SpillTo is { } downstream)
            {
                yield return new TravelDelay(downstream, reservoir.SpillTravelHours);
            }
        }
    }
}

/// <summary>Water on one waterway takes <paramref name="Hours"/> to reach the reservoir below.</summary>
/// <param name="Reservoir">The index of the reservoir at which it arrives.</param>
internal readonly record struct TravelDelay(int Reservoir, double Hours);
