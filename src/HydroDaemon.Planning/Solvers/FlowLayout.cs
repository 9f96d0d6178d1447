using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Planning.Solvers;

/// <summary>The limits that a live plan may break, from the first that it gives up to the last.</summary>
internal enum LimitKind
{
    EndMin,
    EndMax,
    Pin,
    Surplus,
    Demand,
    Contract,
    Spinning,
    Reserve,
    Delivery,
    Rise,
    Fall,
    FloodRoom,
    MaxSpill,
    MinSpill,
    MinOutflow,
    MinFlow,
    MinLevel,
}

/// <param name="Reservoir">The one in whose unit it is counted, unless that is MWh.</param>
/// <param name="Entry">Its place in the ledger.</param>
internal sealed record SoftLimit(LimitKind Kind, int? Reservoir, int Entry, string Description, string Unit);

/// <summary>What one unit of a flow adds to a reservoir, and how much later.</summary>
internal readonly record struct WaterRoute(int Entry, int Reservoir, double UnitsPerFlow, double TravelHours = 0);

/// <summary>The layout of the list of amounts that says what happened in a block or a stage: the flows, and by how much each limit was broken.</summary>
internal sealed class FlowLayout
{
    private readonly List<SoftLimit> limits = [];
    private readonly List<string> names = [];
    private readonly WaterRoute[] effects;
    private readonly int firstLost,
        firstOnline,
        firstLimit;
    private readonly int[] firstOfKind = new int[Enum.GetValues<LimitKind>().Length];
    private readonly int firstPump,
        firstExtra,
        firstGate,
        firstUnderway,
        firstSpill,
        firstInflow;

    public FlowLayout(Portfolio portfolio)
    {
        var (turbines, reservoirs) = (portfolio.Turbines, portfolio.Reservoirs);
        Append(turbines.Select(turbine => $"turbine/{turbine.Name}"));
        firstPump = Append(portfolio.Pumps.Select(pump => $"pump/{pump.Name}"));
        firstExtra = Append(
            turbines.All(turbine => turbine.HasConstantEfficiency)
                ? []
                : turbines.Select(turbine => $"extra/{turbine.Name}")
        );
        firstLost = Append(
            portfolio.Pumps.Any(pump => pump.Commitment?.LossMw > 0)
                ? portfolio.Pumps.Select(pump => $"lost/{pump.Name}")
                : []
        );
        firstGate = Append(portfolio.Gates.Select(gate => $"gate/{gate.Name}/{reservoirs[gate.From].Unit.Name}"));
        firstUnderway = Append(
            portfolio.TravelDelays.Any() ? reservoirs.Select(lake => $"underway/{lake.Name}/{lake.Unit.Name}") : []
        );
        firstSpill = Append(reservoirs.Select(lake => $"spill/{lake.Name}/{lake.Unit.Name}"));
        firstInflow = Append(reservoirs.Select(lake => $"inflow/{lake.Name}/{lake.Unit.Name}"));
        (WaterFlowCount, effects) = (names.Count, [.. EffectsOf(portfolio)]);
        (ReportsProduction, firstOnline) = (
            portfolio.ReportsProduction,
            WaterFlowCount + 2 + portfolio.Generators.Count
        );
        firstLimit = ReportsProduction ? firstOnline + portfolio.GetCommittedMachines().Count : WaterFlowCount;
        foreach (var kind in Enum.GetValues<LimitKind>())
        {
            firstOfKind[(int)kind] = Width;
            foreach (var (text, reservoir) in Described(portfolio, kind))
            {
                limits.Add(
                    new SoftLimit(kind, reservoir, Width, text, reservoir is { } r ? reservoirs[r].Unit.Name : "MWh")
                );
            }
        }
    }

    public IReadOnlyList<SoftLimit> SoftLimits => limits;

    /// <summary>For each flow a name that outlasts an edit of the case.</summary>
    public IReadOnlyList<string> FlowNames => names;

    public IReadOnlyList<WaterRoute> Routes => effects;

    /// <summary>The number of entries that move water.</summary>
    public int WaterFlowCount { get; }

    public int Width => firstLimit + limits.Count;

    /// <summary>Whether the flows are followed by the production cost, the emissions, and the entries of generators and commitments.</summary>
    public bool ReportsProduction { get; }

    public int CostEntry => WaterFlowCount;

    /// <summary>Tonnes.</summary>
    public int Co2Entry => WaterFlowCount + 1;

    /// <summary>MWh.</summary>
    public static int TurbineEntry(int turbine) => turbine;

    /// <summary>MWh.</summary>
    public int PumpEntry(int pump) => firstPump + pump;

    /// <summary>The water that a turbine took beyond its nominal need, in nominal MWh.</summary>
    public int ExtraWaterEntry(int turbine) => firstExtra + turbine;

    /// <summary>MWh.</summary>
    public int GeneratorEntry(int generator) => WaterFlowCount + 2 + generator;

    /// <summary>The hours for which a committed machine is on.</summary>
    public int OnlineHoursEntry(int machine) => firstOnline + machine;

    /// <summary>What a pump used and did not lift, in MWh.</summary>
    public int PumpLossEntry(int pump) => firstLost + pump;

    public int GateEntry(int gate) => firstGate + gate;

    /// <summary>What set out for a reservoir, less what arrived.</summary>
    public int InTransitEntry(int reservoir) => firstUnderway + reservoir;

    public int SpillEntry(int reservoir) => firstSpill + reservoir;

    public int InflowEntry(int reservoir) => firstInflow + reservoir;

    /// <param name="owner">The index of the asset that has the limit.</param>
    public int ViolationEntry(LimitKind kind, int owner) => firstOfKind[(int)kind] + owner;

    /// <summary>What the flows do to the content of each reservoir.</summary>
    /// <param name="atOnce">Whether water that is underway counts as arrived.</param>
    public void ApplyFlows(Span<double> levels, ReadOnlySpan<double> flows, bool atOnce = false)
    {
        foreach (var (entry, reservoir, units, _) in effects)
        {
            levels[reservoir] += atOnce && entry >= firstUnderway && entry < firstSpill ? 0 : units * flows[entry];
        }
    }

    private static IEnumerable<(string Text, int? Reservoir)> Described(Portfolio portfolio, LimitKind kind)
    {
        return kind switch
        {
            LimitKind.Surplus => InMwh(
                portfolio.Zones.Select(zone =>
                    $"the balance of zone '{zone.Name}' (more must run than is used or sold)"
                )
            ),
            LimitKind.Demand => InMwh(portfolio.Zones.Select(zone => $"demandMw of zone '{zone.Name}'")),
            LimitKind.Contract => InMwh(portfolio.Contracts.Select(contract => $"the contract '{contract.Name}'")),
            LimitKind.Spinning => InMwh(
                portfolio.Zones.Any(zone => zone.SpinningReserveMw is not null)
                    ? portfolio.Zones.Select(zone => $"spinningReserveMw of zone '{zone.Name}'")
                    : []
            ),
            LimitKind.Reserve => InMwh(
                portfolio.Turbines.Select(turbine => $"the reserve held on turbine '{turbine.Name}'")
            ),
            LimitKind.Delivery => InMwh(
                portfolio.HasPooledReserve ? portfolio.Reserves.Select(product => $"the reserve '{product.Name}'") : []
            ),
            LimitKind.MinFlow => portfolio.Gates.Select(gate => ($"minFlow of gate '{gate.Name}'", (int?)gate.From)),
            LimitKind.EndMin => OfReservoirs("endMin"),
            LimitKind.EndMax => OfReservoirs("endMax"),
            LimitKind.Pin => OfReservoirs("the pinned level"),
            LimitKind.Rise => OfReservoirs("maxRisePerDay", lake => lake.MaxRisePerDay),
            LimitKind.Fall => OfReservoirs("maxFallPerDay", lake => lake.MaxFallPerDay),
            LimitKind.FloodRoom => OfReservoirs("floodRoom", lake => lake.FloodRoom),
            LimitKind.MaxSpill => OfReservoirs("maxSpill"),
            LimitKind.MinSpill => OfReservoirs("minSpill"),
            LimitKind.MinOutflow => OfReservoirs("minOutflow", lake => lake.MinOutflow),
            _ => OfReservoirs("min"),
        };

        static IEnumerable<(string, int?)> InMwh(IEnumerable<string> texts) => texts.Select(text => (text, (int?)null));

        IEnumerable<(string, int?)> OfReservoirs(string field, Func<Reservoir, Parameter?>? given = null) =>
            given is not null && portfolio.Reservoirs.All(lake => given(lake) is null)
                ? []
                : portfolio.Reservoirs.Select((lake, r) => ($"{field} of reservoir '{lake.Name}'", (int?)r));
    }

    private int Append(IEnumerable<string> flows)
    {
        var first = names.Count;
        names.AddRange(flows);
        return first;
    }

    private List<WaterRoute> EffectsOf(Portfolio portfolio)
    {
        var found = new List<WaterRoute>();
        foreach (var (i, turbine) in portfolio.Turbines.Index())
        {
            foreach (
                var entry in turbine.HasConstantEfficiency
                    ? (int[])[TurbineEntry(i)]
                    : [TurbineEntry(i), ExtraWaterEntry(i)]
            )
            {
                found.Add(new(entry, turbine.From, -turbine.UnitsPerMwh));
                found.AddRange(
                    turbine.To.Select(to => new WaterRoute(entry, to.Reservoir, to.UnitsPerMwh, turbine.TravelHours))
                );
            }
        }

        foreach (var (i, pump) in portfolio.Pumps.Index())
        {
            found.Add(new(PumpEntry(i), pump.To.Reservoir, pump.To.UnitsPerMwh));
            found.AddRange(
                pump.From is { } source ? [new WaterRoute(PumpEntry(i), source.Reservoir, -source.UnitsPerMwh)] : []
            );
            found.AddRange(
                pump.Commitment?.LossMw > 0
                    ?
                    [
                        .. found
                            .Where(one => one.Entry == PumpEntry(i))
                            .Select(one => one with { Entry = PumpLossEntry(i), UnitsPerFlow = -one.UnitsPerFlow }),
                    ]
                    : Array.Empty<WaterRoute>()
            );
        }

        foreach (var (i, gate) in portfolio.Gates.Index())
        {
            Pass(GateEntry(i), gate.From, gate.To, gate.TravelHours);
        }

        foreach (var (r, reservoir) in portfolio.Reservoirs.Index())
        {
            found.Add(new(InflowEntry(r), r, 1));
            Pass(SpillEntry(r), r, reservoir.SpillTo, reservoir.SpillTravelHours);
            found.AddRange(firstSpill > firstUnderway ? [new WaterRoute(InTransitEntry(r), r, -1)] : []);
        }

        return found;

        void Pass(int entry, int from, int? to, double hours)
        {
            found.Add(new(entry, from, -1));
            found.AddRange(
                to is { } below
                    ?
                    [
                        new WaterRoute(
                            entry,
                            below,
                            portfolio.Reservoirs[from].Unit.ConversionFactorTo(portfolio.Reservoirs[below].Unit),
                            hours
                        ),
                    ]
                    : []
            );
        }
    }
}
