using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers.Linear;

namespace HydroDaemon.Planning.Solvers.Model;

/// <summary>An offer that holds in a block, as columns.</summary>
/// <param name="OnColumn">The binary that says whether anything is offered, where that matters.</param>
internal sealed record OfferColumns(int Product, int MwColumn, int? OnColumn, double MaxMw)
{
    /// <summary>By turbine, the binary that says whether it runs for the offer, where that was chosen with it.</summary>
    public Dictionary<int, int> RunningColumns { get; init; } = [];
}

/// <summary>
/// Shares reserve out among machines, once the node is known. A share stands for as many blocks as have the same day, awards and outages.
/// A pump gives reserve the other way round: up by using less, and down by using more.
/// </summary>
internal sealed class ReservePool(BlockModel block, SparseProgram program)
{
    private readonly Portfolio portfolio = block.Problem.Portfolio;
    private readonly List<Share> shares = [];
    private readonly List<(int Product, int Column)> shortfalls = [];

    // By machine, turbines before pumps: the binary that says whether it holds anything.
    private readonly Dictionary<int, int> holds = [];
    private Block? first;
    private IReadOnlyList<LevelModel>? sustained;

    /// <summary>Keeps room for the offers, and for what is already held, in the block just built.</summary>
    public void AddToBlock(IReadOnlyList<OfferColumns> open, IReadOnlyList<LevelModel> levels, int stage)
    {
        var held = block.Block.HeldReserves.Where(one => one.Value.Mw > 0).OrderBy(one => one.Key).ToList();
        held.ForEach(one =>
            program.AddColumn(
                1,
                1,
                one.Value.Mw * (one.Value.Price ?? block.ValueOf(portfolio.Reserves[one.Key].Price)) * block.Hours
            )
        );
        if (
            first is null
            || first.Date != block.Block.Date
            || !Same(first.HeldReserves, block.Block.HeldReserves)
            || !Same(first.AvailableMw, block.Block.AvailableMw)
        )
        {
            (first, sustained) = (block.Block, null);
            Allot([
                .. open,
                .. held.Select(one => new OfferColumns(
                    one.Key,
                    program.AddColumn(one.Value.Mw, one.Value.Mw, 0),
                    program.AddColumn(1, 1, 0),
                    one.Value.Mw
                )),
            ]);
            foreach (
                var own in shares
                    .GroupBy(share => share.Machine)
                    .Where(own => own.Count() > 1 && holds.ContainsKey(own.Key))
            )
            {
                // Also implied by whole numbers: the products share the range of a machine that runs.
                var range = RoomOf(own.Key).CeilingMw - RoomOf(own.Key).FloorMw;
                program.AddRow(
                    0,
                    double.PositiveInfinity,
                    own.Select(share => (share.Column, -share.Product.UpFactor - share.Product.DownFactor))
                        .Append((holds[own.Key], range))
                );
            }
        }

        foreach (var machine in shares.GroupBy(share => share.Machine))
        {
            KeepRoom(machine.Key, [.. machine]);
        }

        shares.ForEach(Activate);
        foreach (var (product, column) in shortfalls)
        {
            var entry = block.Problem.FlowLayout.ViolationEntry(LimitKind.Delivery, product);
            program.AddProfit(column, -block.Hours * block.Problem.Penalties!.CostOf(stage, entry));
            program.RecordFlow(column, entry, block.Hours);
        }

        foreach (var level in levels == sustained ? [] : sustained = levels)
        {
            Sustain(level);
        }
    }

    private static bool Same<TKey, TValue>(IReadOnlyDictionary<TKey, TValue> a, IReadOnlyDictionary<TKey, TValue> b) =>
        a == b || a.SequenceEqual(b);

    private Pump? PumpOf(int machine) =>
        machine < portfolio.Turbines.Count ? null : portfolio.Pumps[machine - portfolio.Turbines.Count];

    private OperatingRange RoomOf(int machine) =>
        machine < block.Turbines.Length ? block.Turbines[machine] : block.Pumps[machine - block.Turbines.Length];

    // The other half of a reversible machine.
    private int? TwinOf(int machine) =>
        PumpOf(machine) is { } pump
            ? pump.ReversibleTurbine
            : portfolio
                .Pumps.Index()
                .Where(one => one.Item.ReversibleTurbine == machine)
                .Select(one => (int?)portfolio.Turbines.Count + one.Index)
                .FirstOrDefault();

    private void Allot(List<OfferColumns> holdings)
    {
        shares.Clear();
        shortfalls.Clear();
        holds.Clear();
        foreach (var holding in holdings)
        {
            var product = portfolio.Reserves[holding.Product];
            var machines = product
                .Turbines.Concat(product.Pumps.Select(pump => portfolio.Turbines.Count + pump))
                .Where(machine => RoomOf(machine).CeilingMw > RoomOf(machine).FloorMw && CanSustain(machine, product))
                .ToList();
            var sum = program.AddRow(0, 0, (holding.MwColumn, -1));
            foreach (var machine in machines)
            {
                var most = Math.Min(
                    holding.MaxMw,
                    (RoomOf(machine).CeilingMw - RoomOf(machine).FloorMw) / (product.UpFactor + product.DownFactor)
                );
                shares.Add(new Share(machine, product, program.AddColumn(0, most, 0)));
                program.AddCoefficient(sum, shares[^1].Column, 1);
                if (RoomOf(machine).FloorMw > 0 || TwinOf(machine) is not null)
                {
                    program.AddRow(
                        0,
                        double.PositiveInfinity,
                        (Binary(machine, holdings), most),
                        (shares[^1].Column, -1)
                    );
                }
            }

            if (block.Problem.Penalties is not null)
            {
                shortfalls.Add((holding.Product, program.AddColumn(0, double.PositiveInfinity, 0)));
                program.AddCoefficient(sum, shortfalls[^1].Column, 1);
            }

            // Implied once all are whole numbers. It lets the relaxation see that even a small offer keeps a machine running.
            if (
                holding.OnColumn is { } on
                && machines.Count > 0
                && machines.TrueForAll(machine => holds.ContainsKey(machine) && TwinOf(machine) is null)
            )
            {
                program.AddRow(
                    0,
                    double.PositiveInfinity,
                    machines.Select(machine => (holds[machine], 1.0)).Append((on, -1))
                );
            }
        }
    }

    // The one that came with the offers will do, unless others share the machine.
    private int Binary(int machine, List<OfferColumns> holdings)
    {
        if (!holds.TryGetValue(machine, out var binary))
        {
            var chosen = holdings
                .Where(holding => portfolio.Reserves[holding.Product].Turbines.Contains(machine))
                .Select(holding => holding.RunningColumns.GetValueOrDefault(machine, -1))
                .Distinct()
                .ToList();
            holds[machine] = binary = chosen is [>= 0 and var only] ? only : program.AddIntegerColumn(1);
            chosen
                .FindAll(runs => runs >= 0 && runs != binary)
                .ForEach(runs => program.AddRow(0, double.PositiveInfinity, (binary, 1), (runs, -1)));
        }

        return binary;
    }

    private void KeepRoom(int machine, List<Share> own)
    {
        var (room, isPump) = (RoomOf(machine), PumpOf(machine) is not null);
        var above = own.Select(share => (share.Column, Mw: isPump ? share.Product.DownFactor : share.Product.UpFactor))
            .Where(term => term.Mw > 0)
            .ToList();
        var below = own.Select(share =>
                (share.Column, Mw: -(isPump ? share.Product.UpFactor : share.Product.DownFactor))
            )
            .Where(term => term.Mw < 0)
            .ToList();
        if (above.Count > 0)
        {
            program.AddRow(double.NegativeInfinity, room.CeilingMw, above.Append((room.Column, 1)));
        }

        below.AddRange(room.FloorMw > 0 ? [(holds[machine], -room.FloorMw)] : []);
        if (
            below.Count > 0
            && program.AddRow(0, double.PositiveInfinity, below.Append((room.Column, 1))) is var floor
            && room.FloorMw > 0
        )
        {
            // Only the least load can give way here. For the rest, the share can shrink.
            program.AddTerms(
                floor,
                block.Problem.Penalties is null
                    ? []
                    : [(block.AddViolationColumn(LimitKind.Reserve, machine, 0, room.FloorMw, block.Hours), 1)]
            );
        }

        if (TwinOf(machine) is { } twin)
        {
            program.AddRow(
                double.NegativeInfinity,
                RoomOf(twin).CeilingMw,
                (RoomOf(twin).Column, 1),
                (holds[machine], RoomOf(twin).CeilingMw)
            );
            if (isPump && holds.TryGetValue(twin, out var other))
            {
                program.AddRow(0, 1, (holds[machine], 1), (other, 1));
            }
        }
    }

    // Called energy moves water and is paid for, beside the schedule.
    private void Activate(Share share)
    {
        if (share.Product.Activation is not { } called)
        {
            return;
        }

        var pump = PumpOf(share.Machine);
        var (up, down) = (block.ValueOf(called.UpShare) * block.Hours, block.ValueOf(called.DownShare) * block.Hours);
        var market = portfolio.Zones[pump?.Zone ?? portfolio.Turbines[share.Machine].Zone].Price ?? Parameter.Zero;
        program.AddProfit(
            share.Column,
            (up * block.ValueOf(called.UpPrice ?? market)) - (down * block.ValueOf(called.DownPrice ?? market))
        );
        if (pump is null)
        {
            TurbineModel.AddGeneration(block, share.Machine, share.Column, up - down);
        }
        else
        {
            PumpModel.AddConsumption(block, share.Machine - portfolio.Turbines.Count, share.Column, down - up);
        }
    }

    // A call up takes water through the turbines. A call down leaves it in their lakes, and makes the pumps lift more.
    private void Sustain(LevelModel level)
    {
        List<(int Column, double Units)> byUp = [],
            byDown = [],
            room = [];
        foreach (var (machine, product, column) in shares.Where(share => share.Product.SustainHours > 0))
        {
            var (up, down, pump) = (
                product.UpFactor * product.SustainHours,
                product.DownFactor * product.SustainHours,
                PumpOf(machine)
            );
            if (pump is null && portfolio.Turbines[machine] is var turbine && turbine.From == level.Lake)
            {
                byUp.Add((column, up * TurbineModel.UnitsPerMwh(block, turbine)));
                room.Add((column, down * TurbineModel.UnitsPerMwh(block, turbine)));
            }

            room.AddRange(pump?.To.Reservoir == level.Lake ? [(column, down * pump.To.UnitsPerMwh)] : []);
            byDown.AddRange(
                pump?.From is { } source && source.Reservoir == level.Lake ? [(column, down * source.UnitsPerMwh)] : []
            );
        }

        // The leg may start outside its own limits, so at its start only the dam counts.
        var lake = portfolio.Reservoirs[level.Lake];
        foreach (var water in new[] { byUp, byDown }.Where(needs => needs.Exists(need => need.Units > 0)))
        {
            Keep(water, 0, (level.StartColumn, 1));
            Keep(
                water,
                level.MinLevel,
                [
                    (level.EndColumn, 1),
                    .. level.GetShortfallColumn(block) is { } below ? [(below, 1.0)] : Array.Empty<(int, double)>(),
                ]
            );
        }

        if (room.Exists(need => need.Units > 0))
        {
            Keep(
                room,
                -Math.Max(lake.Max.MaxValue ?? block.Problem.Graph.MaxValueOf(lake.Max), lake.InitialLevel),
                (level.StartColumn, -1)
            );
            Keep(room, -level.Rule.Max, (level.EndColumn, -1));
        }

        void Keep(List<(int Column, double Units)> needs, double least, params (int, double)[] has) =>
            program.AddRow(
                least,
                double.PositiveInfinity,
                needs.Select(need => (need.Column, -need.Units)).Concat(has)
            );
    }

    // An intake has neither water nor room to back a call.
    private bool CanSustain(int machine, ReserveProduct product) =>
        product.SustainHours == 0
        || (
            PumpOf(machine) is { } pump
                ? product.DownFactor == 0
                    || !(
                        portfolio.Reservoirs[pump.To.Reservoir].IsIntake
                        || (pump.From is { } from && portfolio.Reservoirs[from.Reservoir].IsIntake)
                    )
                : !portfolio.Reservoirs[portfolio.Turbines[machine].From].IsIntake
        );

    private sealed record Share(int Machine, ReserveProduct Product, int Column);
}
