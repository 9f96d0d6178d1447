using HydroDaemon.Planning.Cases.Reserves;
using HydroDaemon.Planning.Solvers.Linear;

namespace HydroDaemon.Planning.Solvers.Model.Reserves;

/// <summary>Holds the column of the MW of one product that no machine holds.</summary>
internal readonly record struct DeliveryShortfall(int Product, int Column);

/// <summary>Shares some offers out among the machines of their products, for a run of blocks.</summary>
/// <remarks>
/// For each offer of r MW, and each of its machines m:
/// <code>
/// Σ share[m] + shortfall = r,   0 ≤ share[m] ≤ maxShare[m]·holds[m]
/// </code>
/// The shortfall exists only where limits are soft. The binary holds[m] exists only where holding anything at all has
/// a consequence: on a turbine with a minimum load, and on either half of a reversible machine.
/// A turbine's shares from standstill do not make it run. They have a binary of their own if it is reversible, since
/// they stop its pump, and none otherwise.
/// </remarks>
internal sealed class ReserveAllocation
{
    private readonly BlockModel block;
    private readonly SparseProgram program;
    private readonly IReadOnlyList<OfferColumns> offers;
    private readonly List<ReserveShare> shares = [];
    private readonly List<DeliveryShortfall> shortfalls = [];
    private readonly Dictionary<PoolMachine, int> holdsColumns = [];
    private readonly Dictionary<PoolMachine, int> standsByColumns = [];

    private ReserveAllocation(BlockModel block, SparseProgram program, IReadOnlyList<OfferColumns> offers)
    {
        this.block = block;
        this.program = program;
        this.offers = offers;
    }

    public IReadOnlyList<ReserveShare> Shares => shares;

    public IEnumerable<IGrouping<PoolMachine, ReserveShare>> SharesByMachine => shares.GroupBy(share => share.Machine);

    public IReadOnlyList<DeliveryShortfall> Shortfalls => shortfalls;

    /// <summary>For each machine that needs one, the binary that says whether it runs to hold reserve.</summary>
    public IReadOnlyDictionary<PoolMachine, int> HoldsColumns => holdsColumns;

    /// <summary>Adds an allocation to the program, for the machines' ranges in the block just built.</summary>
    public static ReserveAllocation Add(BlockModel block, SparseProgram program, IReadOnlyList<OfferColumns> offers)
    {
        var allocation = new ReserveAllocation(block, program, offers);
        foreach (var offer in offers)
        {
            allocation.ShareOut(offer);
        }

        allocation.AddSharedRangeRows();
        return allocation;
    }

    /// <summary>Lists the binaries of one half of a reversible machine, each of which stops the other half.</summary>
    public IEnumerable<int> ListBinariesOf(PoolMachine machine)
    {
        if (holdsColumns.TryGetValue(machine, out var holds))
        {
            yield return holds;
        }

        if (standsByColumns.TryGetValue(machine, out var standsBy))
        {
            yield return standsBy;
        }
    }

    private void ShareOut(OfferColumns offer)
    {
        var product = block.Portfolio.Reserves[offer.Product];
        var machines = PoolMachine.AllOf(product).Where(machine => CanHold(machine, product)).ToList();
        var sumRow = program.AddEquality([(offer.MwColumn, -1)], 0);
        foreach (var machine in machines)
        {
            AddShare(machine, product, offer.MaxMw, sumRow);
        }

        if (block.HasSoftLimits)
        {
            var shortfall = program.AddNonNegativeColumn();
            shortfalls.Add(new DeliveryShortfall(offer.Product, shortfall));
            program.AddCoefficient(sumRow, shortfall, 1);
        }

        if (offer.OnColumn is { } on && !product.FromStandstill)
        {
            RequireRunningMachine(on, machines);
        }
    }

    private static bool MayRunTurbine(ReserveProduct product, int turbine) =>
        !product.FromStandstill && product.Turbines.Contains(turbine);

    private bool CanHold(PoolMachine machine, ReserveProduct product) =>
        machine.RangeIn(block).WidthMwFor(product) > 0
        && ReserveSustainModel.CanSustain(block.Portfolio, machine, product);

    private bool IsReversible(PoolMachine machine) => machine.FindOtherHalf(block.Portfolio) is not null;

    private void AddShare(PoolMachine machine, ReserveProduct product, double maxOfferMw, int sumRow)
    {
        var range = machine.RangeIn(block);
        var maxShareMw = Math.Min(maxOfferMw, Headroom.MaxOfferMw(product, range.WidthMwFor(product)));
        var share = new ReserveShare(machine, product, program.AddNonNegativeColumn(maxShareMw));
        shares.Add(share);
        program.AddCoefficient(sumRow, share.Column, 1);

        var needsMinLoad = range.FloorMw > 0 && !share.IsStanding;
        if (needsMinLoad || IsReversible(machine))
        {
            var holds = share.IsStanding ? GetStandsByColumn(machine) : GetHoldsColumn(machine);
            program.AddAtLeast([(holds, maxShareMw), (share.Column, -1)], 0);
        }
    }

    /// <summary>Adds Σ holds[m] ≥ on, if all machines of an offer have a minimum load and none is reversible.</summary>
    /// <remarks>
    /// The other rows imply this once all binaries are whole numbers. It lets the relaxation see that even a small
    /// offer keeps a machine running.
    /// </remarks>
    private void RequireRunningMachine(int on, List<PoolMachine> machines)
    {
        if (machines.Count > 0 && machines.All(machine => holdsColumns.ContainsKey(machine) && !IsReversible(machine)))
        {
            var running = machines.Select(machine => (holdsColumns[machine], 1.0));
            program.AddAtLeast([.. running, (on, -1)], 0);
        }
    }

    /// <summary>Tightens the relaxation for each machine that has a binary and may hold several products.</summary>
    private void AddSharedRangeRows()
    {
        foreach (var machineShares in SharesByMachine)
        {
            var machine = machineShares.Key;
            var spinningShares = machineShares.Where(share => !share.IsStanding).ToList();
            if (spinningShares.Count > 1 && holdsColumns.TryGetValue(machine, out var holds))
            {
                var reserves = spinningShares.Select(share => share.ToReserveColumn());
                HeadroomRows.AddSharedRangeRow(program, reserves, machine.RangeIn(block), holds);
            }
        }
    }

    private int GetStandsByColumn(PoolMachine machine)
    {
        if (!standsByColumns.TryGetValue(machine, out var standsBy))
        {
            standsBy = program.AddBinaryColumn();
            standsByColumns[machine] = standsBy;
        }

        return standsBy;
    }

    private int GetHoldsColumn(PoolMachine machine)
    {
        if (!holdsColumns.TryGetValue(machine, out var holds))
        {
            holds = machine.IsPump ? program.AddBinaryColumn() : ChooseHoldsColumnOfTurbine(machine.Index);
            holdsColumns[machine] = holds;
        }

        return holds;
    }

    /// <summary>
    /// Reuses the binary that was chosen with a turbine's offers, if all of them have the same one. Otherwise it adds a
    /// new binary, with holds ≥ runs for each binary that was chosen with an offer.
    /// </summary>
    private int ChooseHoldsColumnOfTurbine(int turbine)
    {
        var offersOnTurbine = offers.Where(offer => MayRunTurbine(block.Portfolio.Reserves[offer.Product], turbine));
        var allHaveBinary = offersOnTurbine.All(offer => offer.RunningColumns.ContainsKey(turbine));
        var runningColumns = offersOnTurbine
            .Where(offer => offer.RunningColumns.ContainsKey(turbine))
            .Select(offer => offer.RunningColumns[turbine])
            .Distinct()
            .ToList();
        if (allHaveBinary && runningColumns.Count == 1)
        {
            return runningColumns[0];
        }

        var holds = program.AddBinaryColumn();
        foreach (var runs in runningColumns)
        {
            program.AddAtLeast([(holds, 1), (runs, -1)], 0);
        }

        return holds;
    }
}
