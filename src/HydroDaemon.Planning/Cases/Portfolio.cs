using NodaTime;

namespace HydroDaemon.Planning.Cases;

/// <summary>The assets of a case. They refer to each other by their index in these lists.</summary>
internal sealed record Portfolio(
    IReadOnlyList<Reservoir> Reservoirs,
    IReadOnlyList<Turbine> Turbines,
    IReadOnlyList<Pump> Pumps,
    IReadOnlyList<Generator> Generators,
    IReadOnlyList<Zone> Zones,
    IReadOnlyList<Line> Lines,
    IReadOnlyList<ReserveProduct> Reserves)
{
    /// <summary>The names that an outage can refer to.</summary>
    public IEnumerable<string> Machines =>
        [.. Turbines.Select(t => t.Name), .. Pumps.Select(p => p.Name), .. Generators.Select(g => g.Name), .. Lines.Select(l => l.Name)];

    public IEnumerable<Value> Values => new IEnumerable<Value?>[]
    {
        Zones.SelectMany(z => new[] { z.Price, z.MaxSellMw, z.MaxBuyMw, z.DemandMw, z.UnservedCost }),
        Reservoirs.SelectMany(r => new[] { r.Min, r.Max, r.Inflow, r.MinSpill, r.MaxSpill, r.SpillCost }),
        Turbines.SelectMany(t => new[] { t.MaxMw, t.Cost }),
        Pumps.SelectMany(p => new[] { p.MaxMw, p.Cost }),
        Generators.SelectMany(g => new[] { g.MinMw, g.MaxMw, g.Cost }),
        Lines.SelectMany(l => new[] { l.MaxMw, l.Cost }),
        Reserves.Select(r => r.Price),
    }.SelectMany(values => values).OfType<Value>();

    /// <summary>The reservoirs that store water from one stage to the next.</summary>
    public IReadOnlyList<int> Lakes => [.. Enumerable.Range(0, Reservoirs.Count).Where(i => !Reservoirs[i].IsIntake)];

    /// <summary>The same from other levels, and with no end conditions but some values.</summary>
    public Portfolio Between(IReadOnlyList<double> levels, IReadOnlyList<double?>? endValues) => this with
    {
        Reservoirs = [.. Reservoirs.Select((lake, r) => lake with { Initial = levels[r], EndMin = null, EndMax = null, EndValue = endValues?[r] })],
    };

    /// <summary>Whether a reservoir's machines could empty and refill it within a day.</summary>
    public bool CyclesDaily(int reservoir)
    {
        var unitsPerHour = Turbines.Where(t => t.From == reservoir).Sum(t => t.MaxMw.Highest * t.UnitsPerMwh)
            + Pumps.Where(p => p.To.Reservoir == reservoir).Sum(p => p.MaxMw.Highest * p.To.UnitsPerMwh);
        return Reservoirs[reservoir].Max.Highest < 24 * unitsPerHour;
    }

    /// <summary>By reservoir, the energy in one unit of its water on the best way down. Without a turbine, that of 1 kWh/m³.</summary>
    public double[] MwhPerUnit()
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

        return [.. energy.Select((mwh, i) => mwh > 0 ? mwh : Reservoirs[i].Unit.IsVolume ? 1000 : 1 / Reservoirs[i].Unit.PerRateHour)];
    }
}

internal sealed record Reservoir(
    string Name,
    StorageUnit Unit,
    Value Min,
    Value Max,
    double Initial,
    Value Inflow,
    int? SpillTo,
    Value MinSpill,
    Value? MaxSpill,
    Value SpillCost,
    double? EndMin,
    double? EndMax,
    double? EndValue)
{
    /// <summary>A run-of-river intake holds nothing, so it is no state.</summary>
    public bool IsIntake => Max is Constant { Number: 0 };
}

/// <summary>Where water arrives, in units of that reservoir for each MWh that the machine handles.</summary>
internal readonly record struct Arrival(int Reservoir, double UnitsPerMwh);

/// <param name="UnitsPerMwh">What one MWh of output takes from the reservoir.</param>
/// <param name="Meter">The series of its measured output.</param>
internal sealed record Turbine(
    string Name, int From, double UnitsPerMwh, IReadOnlyList<Arrival> To, Value MaxMw, double MinMw, Value Cost, int Zone, string? Meter);

/// <param name="From">The source, and what one MWh of consumption takes from it.</param>
internal sealed record Pump(string Name, Arrival To, Arrival? From, Value MaxMw, Value Cost, int Zone, string? Meter);

/// <summary>A thermal plant, or a renewable one: no must-run, and the weather as its limit.</summary>
internal sealed record Generator(string Name, Value MinMw, Value MaxMw, Value Cost, int Zone);

internal sealed record Zone(string Name, Value? Price, Value? MaxSellMw, Value? MaxBuyMw, Value DemandMw, Value? UnservedCost);

internal sealed record Line(string Name, int From, int To, Value MaxMw, Value Cost);

internal enum ReserveDirection { Symmetric, Up, Down }

/// <param name="Period">The delivery period, in a live case.</param>
internal sealed record ReserveProduct(
    string Name,
    ReserveDirection Direction,
    IReadOnlyList<int> Turbines,
    Value Price,
    double MinMw,
    double? MaxMw,
    double? StepMw,
    CalendarStep? Period,
    GateClosure GateClosure)
{
    /// <summary>MW of room above the output that one MW of offer needs.</summary>
    public double Up => Direction == ReserveDirection.Down ? 0 : 1;

    /// <summary>MW of room below the output that one MW of offer needs.</summary>
    public double Down => Direction == ReserveDirection.Up ? 0 : 1;

    public Interval DeliveryAround(Instant time, DateTimeZone zone) =>
        (Period ?? throw new InvalidOperationException("Only live cases have delivery periods.")).Around(time, zone);

    /// <summary>The auctions that close after the start of a span, with their deliveries as far as the span reaches.</summary>
    public IEnumerable<(Interval Delivery, Instant Gate)> Auctions(Interval span, DateTimeZone zone) => Period!.Value.Over(span, zone)
        .Select(period => (Delivery: new Interval(period.Start, Instant.Min(period.End, span.End)), Gate: GateClosure.For(period.Start, zone)))
        .Where(auction => auction.Gate > span.Start);
}
