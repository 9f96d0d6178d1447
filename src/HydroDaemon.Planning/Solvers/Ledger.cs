using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Planning.Solvers;

/// <summary>The limits that a live plan may break, from the first that it gives up to the last.</summary>
internal enum LimitKind { EndMin, EndMax, Pin, Surplus, Demand, Reserve, MaxSpill, MinSpill, MinLevel }

/// <param name="Owner">The index of the reservoir, zone or turbine.</param>
/// <param name="Entry">Its place in the ledger.</param>
internal sealed record Limit(LimitKind Kind, int Owner, int Entry, string Text, string Unit);

/// <summary>
/// The layout of the list of amounts that says what happened in a block or a stage: MWh of each turbine and pump,
/// spill and inflow of each reservoir, and by how much each limit was broken.
/// </summary>
internal sealed class Ledger
{
    private readonly Portfolio portfolio;
    private readonly List<Limit> limits = [];
    private readonly int[] firstOfKind = new int[Enum.GetValues<LimitKind>().Length];

    public Ledger(Portfolio portfolio)
    {
        this.portfolio = portfolio;
        Flows = Inflow(portfolio.Reservoirs.Count);
        foreach (var kind in Enum.GetValues<LimitKind>())
        {
            firstOfKind[(int)kind] = Width;
            var described = kind switch
            {
                LimitKind.Surplus => portfolio.Zones.Select(z => ($"the balance of zone '{z.Name}' (more must run than is used or sold)", "MWh")),
                LimitKind.Demand => portfolio.Zones.Select(z => ($"demandMw of zone '{z.Name}'", "MWh")),
                LimitKind.Reserve => portfolio.Turbines.Select(t => ($"the reserve held on turbine '{t.Name}'", "MWh")),
                _ => portfolio.Reservoirs.Select(r => ($"{FieldOf(kind)} of reservoir '{r.Name}'", r.Unit.Name)),
            };
            foreach (var (owner, (text, unit)) in described.Index())
            {
                limits.Add(new Limit(kind, owner, Width, text, unit));
            }
        }
    }

    public IReadOnlyList<Limit> Limits => limits;

    /// <summary>The number of entries before the limits.</summary>
    public int Flows { get; }

    public int Width => Flows + limits.Count;

    public static int Turbine(int turbine) => turbine;

    public int Pump(int pump) => portfolio.Turbines.Count + pump;

    public int Spill(int reservoir) => Pump(portfolio.Pumps.Count) + reservoir;

    public int Inflow(int reservoir) => Spill(portfolio.Reservoirs.Count) + reservoir;

    public int Breach(LimitKind kind, int owner) => firstOfKind[(int)kind] + owner;

    /// <summary>What the flows do to the content of each reservoir.</summary>
    public void Move(Span<double> levels, ReadOnlySpan<double> flows)
    {
        for (var i = 0; i < portfolio.Turbines.Count; i++)
        {
            var turbine = portfolio.Turbines[i];
            levels[turbine.From] -= turbine.UnitsPerMwh * flows[Turbine(i)];
            foreach (var arrival in turbine.To)
            {
                levels[arrival.Reservoir] += arrival.UnitsPerMwh * flows[Turbine(i)];
            }
        }

        for (var i = 0; i < portfolio.Pumps.Count; i++)
        {
            var pump = portfolio.Pumps[i];
            levels[pump.To.Reservoir] += pump.To.UnitsPerMwh * flows[Pump(i)];
            if (pump.From is { } source)
            {
                levels[source.Reservoir] -= source.UnitsPerMwh * flows[Pump(i)];
            }
        }

        for (var i = 0; i < portfolio.Reservoirs.Count; i++)
        {
            var reservoir = portfolio.Reservoirs[i];
            levels[i] += flows[Inflow(i)] - flows[Spill(i)];
            if (reservoir.SpillTo is { } below)
            {
                levels[below] += flows[Spill(i)] * reservoir.Unit.In(portfolio.Reservoirs[below].Unit);
            }
        }
    }

    private static string FieldOf(LimitKind kind) => kind switch
    {
        LimitKind.EndMin => "endMin",
        LimitKind.EndMax => "endMax",
        LimitKind.Pin => "the pinned level",
        LimitKind.MaxSpill => "maxSpill",
        LimitKind.MinSpill => "minSpill",
        _ => "min",
    };
}
