using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Solvers.Limits;

namespace HydroDaemon.Planning.Solvers;

/// <summary>Lays out the flow vector: the array of amounts that says what happened in a block or a stage.</summary>
/// <remarks>
/// The vector has five parts, and a group of entries that the portfolio does not need is left out.
/// <list type="number">
/// <item>Flows of water: turbines, pumps, extra water, pump losses, gates, water in transit, spill and inflow.</item>
/// <item>Production: the cost, the CO₂, each generator's energy, and each committed machine's hours online.</item>
/// <item>Reserve: the MW times hours of each product that are sold block by block.</item>
/// <item>Revenue: of each machine, of reserve and of contracts, as <see cref="RevenueLayout"/> lays it out.</item>
/// <item>The violation of each soft limit, in the order of <see cref="LimitKind"/>.</item>
/// </list>
/// </remarks>
internal sealed class FlowLayout
{
    private readonly List<string> flowNames = [];
    private readonly List<SoftLimit> softLimits = [];
    private readonly WaterRoute[] routes;
    private readonly WaterRoute[][] routesByEntry;

    private readonly int firstPump;
    private readonly int firstExtraWater;
    private readonly int firstPumpLoss;
    private readonly int firstGate;
    private readonly int firstInTransit;
    private readonly int firstSpill;
    private readonly int firstInflow;
    private readonly int firstGenerator;
    private readonly int firstOnlineHours;
    private readonly int firstShortReserve;
    private readonly int firstViolation;
    private readonly int[] firstViolationByKind = new int[Enum.GetValues<LimitKind>().Length];

    public FlowLayout(Portfolio portfolio)
    {
        var turbines = portfolio.Turbines;
        var pumps = portfolio.Pumps;
        var reservoirs = portfolio.Reservoirs;
        var hasExtraWater = turbines.Any(turbine => !turbine.HasConstantEfficiency);
        var hasPumpLosses = pumps.Any(pump => pump.Commitment?.LossMw > 0);
        HasWaterInTransit = portfolio.TravelDelays.Any();

        AppendFlows(turbines, turbine => $"turbine/{turbine.Name}");
        firstPump = AppendFlows(pumps, pump => $"pump/{pump.Name}");
        firstExtraWater = AppendFlows(hasExtraWater ? turbines : [], turbine => $"extra/{turbine.Name}");
        firstPumpLoss = AppendFlows(hasPumpLosses ? pumps : [], pump => $"lost/{pump.Name}");
        firstGate = AppendFlows(portfolio.Gates, gate => $"gate/{gate.Name}/{reservoirs[gate.From].Unit.Name}");
        firstInTransit = AppendReservoirFlows("underway", HasWaterInTransit ? reservoirs : []);
        firstSpill = AppendReservoirFlows("spill", reservoirs);
        firstInflow = AppendReservoirFlows("inflow", reservoirs);
        WaterFlowCount = flowNames.Count;

        ReportsProduction = portfolio.ReportsProduction;
        firstGenerator = Co2Entry + 1;
        firstOnlineHours = firstGenerator + portfolio.Generators.Count;

        firstShortReserve = ReportsProduction
            ? firstOnlineHours + portfolio.GetCommittedMachines().Count
            : WaterFlowCount;
        var mayHaveShortProducts = portfolio.Reserves.Any(product => product.Period < CalendarStep.Day);
        var firstRevenue = firstShortReserve + (mayHaveShortProducts ? portfolio.Reserves.Count : 0);
        Revenues = new RevenueLayout(portfolio, firstRevenue);
        firstViolation = Revenues.End;
        AppendSoftLimits(portfolio);

        routes = WaterRouting.ListRoutes(portfolio, this);
        routesByEntry = GroupByEntry(routes, WaterFlowCount);
    }

    /// <summary>The length of a flow vector.</summary>
    public int Width => firstViolation + softLimits.Count;

    /// <summary>The number of entries that move water. They come first.</summary>
    public int WaterFlowCount { get; }

    /// <summary>For each flow of water, a name that stays the same when the case is edited.</summary>
    public IReadOnlyList<string> FlowNames => flowNames;

    /// <summary>What all flows of water do to the reservoirs.</summary>
    public IReadOnlyList<WaterRoute> Routes => routes;

    public RevenueLayout Revenues { get; }

    public IReadOnlyList<SoftLimit> SoftLimits => softLimits;

    /// <summary>Whether some water takes time to arrive, so that each reservoir has an entry for it.</summary>
    public bool HasWaterInTransit { get; }

    /// <summary>Whether there are entries for the cost, the CO₂, the generators and the hours online.</summary>
    public bool ReportsProduction { get; }

    /// <summary>The entry of the production cost.</summary>
    public int CostEntry => WaterFlowCount;

    /// <summary>The entry of the emissions, in tonnes.</summary>
    public int Co2Entry => CostEntry + 1;

    /// <summary>The entry of a turbine's output, in MWh.</summary>
    public static int TurbineEntry(int turbine) => turbine;

    /// <summary>The entry of a pump's consumption, in MWh.</summary>
    public int PumpEntry(int pump) => firstPump + pump;

    /// <summary>The entry of the water that a turbine took beyond its nominal need, in nominal MWh.</summary>
    public int ExtraWaterEntry(int turbine) => firstExtraWater + turbine;

    /// <summary>The entry of the part of a pump's consumption that lifted nothing, in MWh.</summary>
    public int PumpLossEntry(int pump) => firstPumpLoss + pump;

    /// <summary>The entry of the water that passed a gate, in the unit of the reservoir above.</summary>
    public int GateEntry(int gate) => firstGate + gate;

    /// <summary>The entry of the water that set out for a reservoir, less the water that arrived there.</summary>
    public int InTransitEntry(int reservoir) => firstInTransit + reservoir;

    public int SpillEntry(int reservoir) => firstSpill + reservoir;

    public int InflowEntry(int reservoir) => firstInflow + reservoir;

    /// <summary>The entry of a generator's output, in MWh.</summary>
    public int GeneratorEntry(int generator) => firstGenerator + generator;

    /// <summary>The entry of the hours for which a machine was on.</summary>
    /// <param name="machine">The index in <see cref="Problem.CommittedMachines"/>.</param>
    public int OnlineHoursEntry(int machine) => firstOnlineHours + machine;

    /// <summary>The entry of the MW times hours that are sold of one of <see cref="Problem.ShortProducts"/>.</summary>
    public int ShortReserveEntry(int product) => firstShortReserve + product;

    /// <summary>The entry of the amount by which a soft limit was violated.</summary>
    /// <param name="owner">The index of the asset that has the limit, among the assets of its type.</param>
    public int ViolationEntry(LimitKind kind, int owner) => firstViolationByKind[(int)kind] + owner;

    /// <summary>The limit whose violation an entry holds.</summary>
    public SoftLimit SoftLimitAt(int entry) => softLimits[entry - firstViolation];

    /// <summary>Whether an entry holds the violation of a limit on water.</summary>
    public bool IsWaterViolation(int entry) => entry >= firstViolation && SoftLimitAt(entry).Reservoir is not null;

    /// <summary>Whether an entry is water that is released without making power: by a gate or a spillway.</summary>
    public bool IsBypass(int entry) => IsGate(entry) || IsSpill(entry);

    /// <summary>What one unit of a flow of water does to the reservoirs.</summary>
    public ReadOnlySpan<WaterRoute> RoutesOf(int entry) => routesByEntry[entry];

    /// <summary>The reservoir from which the flow of a turbine, a gate or a spillway is released.</summary>
    public int SourceOf(int entry) => routesByEntry[entry].First(route => route.IsRelease).Reservoir;

    /// <summary>Changes the level of each reservoir by what a flow vector does to it.</summary>
    /// <param name="atOnce">Whether water in transit counts as having arrived.</param>
    public void ApplyFlows(Span<double> levels, ReadOnlySpan<double> flows, bool atOnce = false)
    {
        foreach (var route in routes)
        {
            if (atOnce && IsInTransit(route.Entry))
            {
                continue;
            }

            levels[route.Reservoir] += route.UnitsPerFlow * flows[route.Entry];
        }
    }

    private static WaterRoute[][] GroupByEntry(WaterRoute[] routes, int entryCount)
    {
        var lookup = routes.ToLookup(route => route.Entry);
        return [.. Enumerable.Range(0, entryCount).Select(entry => lookup[entry].ToArray())];
    }

    private bool IsGate(int entry) => firstGate <= entry && entry < firstInTransit;

    private bool IsInTransit(int entry) => firstInTransit <= entry && entry < firstSpill;

    private bool IsSpill(int entry) => firstSpill <= entry && entry < firstInflow;

    /// <summary>Gives each asset the next entry, and returns the first of these entries.</summary>
    private int AppendFlows<TAsset>(IEnumerable<TAsset> assets, Func<TAsset, string> nameFlow)
    {
        var firstEntry = flowNames.Count;
        flowNames.AddRange(assets.Select(nameFlow));
        return firstEntry;
    }

    private int AppendReservoirFlows(string prefix, IEnumerable<Reservoir> reservoirs) =>
        AppendFlows(reservoirs, reservoir => $"{prefix}/{reservoir.Name}/{reservoir.Unit.Name}");

    private void AppendSoftLimits(Portfolio portfolio)
    {
        foreach (var kind in Enum.GetValues<LimitKind>())
        {
            var firstEntry = Width;
            firstViolationByKind[(int)kind] = firstEntry;
            softLimits.AddRange(new SoftLimitCatalog(portfolio, kind, firstEntry).ListLimits());
        }
    }
}
