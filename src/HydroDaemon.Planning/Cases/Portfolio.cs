namespace HydroDaemon.Planning.Cases;

/// <summary>The assets of a case. They refer to each other by their index in these lists.</summary>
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

    public IReadOnlyList<Maintenance> Maintenance { get; init; } = [];

    /// <summary>Whether reserve is more than room on one turbine, so that the plan must share it out among machines.</summary>
    public bool HasPooledReserve =>
        Reserves.Any(product =>
            product is not { Turbines.Count: 1, Pumps.Count: 0, SustainHours: 0, Activation: null }
            || Pumps.Any(pump => pump.ReversibleTurbine == product.Turbines[0])
        );

    /// <summary>The machines that are switched on and off.</summary>
    public List<CommittedMachine> GetCommittedMachines() =>
        [
            .. Turbines
                .Index()
                .Where(one => one.Item.Commitment is not null)
                .Select(one => new CommittedMachine(
                    MachineKind.Turbine,
                    one.Index,
                    one.Item.Name,
                    one.Item.Commitment!,
                    one.Item.Fuel,
                    one.Item.MaxMw
                )),
            .. Pumps
                .Index()
                .Where(one => one.Item.Commitment is not null)
                .Select(one => new CommittedMachine(
                    MachineKind.Pump,
                    one.Index,
                    one.Item.Name,
                    one.Item.Commitment!,
                    null,
                    one.Item.MaxMw
                )),
            .. Generators
                .Index()
                .Where(one => one.Item.Commitment is not null)
                .Select(one => new CommittedMachine(
                    MachineKind.Generator,
                    one.Index,
                    one.Item.Name,
                    one.Item.Commitment!,
                    one.Item.Fuel,
                    one.Item.MaxMw
                )),
        ];

    /// <summary>Whether there is more than plain hydro, so that a plan tells its production, cost and emissions.</summary>
    public bool ReportsProduction =>
        Generators.Count > 0
        || GetCommittedMachines().Count > 0
        || Turbines.Any(turbine => turbine.Fuel is not null || turbine.FullCost is not null);

    /// <summary>The ways on which water takes time to arrive.</summary>
    public IEnumerable<(int Reservoir, double Hours)> TravelDelays =>
        Turbines
            .SelectMany(t => t.To.Select(to => ((int?)to.Reservoir, t.TravelHours)))
            .Concat(Gates.Select(gate => (gate.To, gate.TravelHours)))
            .Concat(Reservoirs.Select(lake => (lake.SpillTo, lake.SpillTravelHours)))
            .Where(way => way is (not null, > 0))
            .Select(way => (way.Item1!.Value, way.Item2));

    /// <summary>The names that an outage can refer to.</summary>
    public IEnumerable<string> MachineNames =>
        [
            .. Turbines.Select(t => t.Name),
            .. Pumps.Select(p => p.Name),
            .. Generators.Select(g => g.Name),
            .. Lines.Select(l => l.Name),
        ];

    public IEnumerable<Parameter> Parameters =>
        new IEnumerable<Parameter?>[]
        {
            Zones.SelectMany(z =>
                new[] { z.Price, z.MaxSellMw, z.MaxBuyMw, z.DemandMw, z.UnservedCost, z.SpinningReserveMw, z.GridFee }
            ),
            Reservoirs.SelectMany(r => new[] { r.Min, r.Max, r.Inflow, r.MinSpill, r.MaxSpill, r.SpillCost }),
            Reservoirs.SelectMany(r =>
                new[] { r.MinOutflow, r.FloodRoom, r.MaxRisePerDay, r.MaxFallPerDay, r.Trajectory }
            ),
            Turbines.SelectMany(t => new[] { t.MaxMw, t.Cost, t.Head?.ReferenceMw }),
            Pumps.SelectMany(p => new[] { p.MaxMw, p.Cost, p.GridFee }),
            Gates.SelectMany(g => new[] { g.MinFlow, g.MaxFlow, g.Cost }),
            Contracts.SelectMany(c => new[] { c.Mw, c.Price, c.ShortfallCost }),
            Generators.SelectMany(g => new[] { g.MinMw, g.MaxMw, g.Cost }),
            Turbines
                .Select(t => t.Fuel)
                .Concat(Generators.Select(g => g.Fuel))
                .SelectMany(burn => new[] { burn?.Price, burn?.Co2Price }),
            GetCommittedMachines().Select(machine => machine.Commitment.CostPerHour),
            Lines.SelectMany(l => new[] { l.MaxMw, l.Cost }),
            Reserves.SelectMany(r =>
                new[]
                {
                    r.Price,
                    r.Activation?.UpShare,
                    r.Activation?.DownShare,
                    r.Activation?.UpPrice,
                    r.Activation?.DownPrice,
                }
            ),
        }
            .SelectMany(values => values)
            .OfType<Parameter>();

    /// <summary>The reservoirs that store water from one stage to the next.</summary>
    public IReadOnlyList<int> Lakes => [.. Enumerable.Range(0, Reservoirs.Count).Where(i => !Reservoirs[i].IsIntake)];

    /// <summary>The same from other levels, and with no end conditions but some values.</summary>
    public Portfolio WithBoundaryConditions(IReadOnlyList<double> levels, IReadOnlyList<double?>? endValues) =>
        this with
        {
            Reservoirs =
            [
                .. Reservoirs.Select(
                    (lake, r) =>
                        lake with
                        {
                            InitialLevel = levels[r],
                            EndMin = null,
                            EndMax = null,
                            EndValue = endValues?[r],
                        }
                ),
            ],
        };

    /// <summary>The same for a bidder who knows what each auction will accept.</summary>
    public Portfolio WithMarginalReservePrices() =>
        this with
        {
            Reserves = [.. Reserves.Select(product => product with { Price = product.MarginalPrice })],
        };

    /// <summary>Whether a reservoir's machines could empty and refill it within a day.</summary>
    public bool CyclesDaily(int reservoir)
    {
        var unitsPerHour =
            Turbines.Where(t => t.From == reservoir).Sum(t => t.MaxMw.MaxValue * t.UnitsPerMwh)
            + Pumps.Where(p => p.To.Reservoir == reservoir).Sum(p => p.MaxMw.MaxValue * p.To.UnitsPerMwh);
        return Reservoirs[reservoir].Max.MaxValue < 24 * unitsPerHour;
    }

    /// <summary>By reservoir, the energy in one unit of its water on the best way down. Without a turbine, that of 1 kWh/m³.</summary>
    public double[] ComputeEnergyEquivalents()
    {
        var energy = new double[Reservoirs.Count];
        for (var sweep = 0; sweep < energy.Length; sweep++)
        {
            foreach (var turbine in Turbines)
            {
                var below = turbine.To.Sum(arrival => arrival.UnitsPerMwh * energy[arrival.Reservoir]);
                energy[turbine.From] = Math.Max(energy[turbine.From], (1 + below) / turbine.UnitsPerMwh);
            }
        }

        return
        [
            .. energy.Select(
                (mwh, i) =>
                    mwh > 0 ? mwh
                    : Reservoirs[i].Unit.IsVolume ? 1000
                    : 1 / Reservoirs[i].Unit.ContentPerFlowHour
            ),
        ];
    }
}
