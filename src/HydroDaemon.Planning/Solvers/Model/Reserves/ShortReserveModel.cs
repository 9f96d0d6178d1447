using HydroDaemon.Planning.Cases.Reserves;
using HydroDaemon.Planning.Solvers.Model.Assets;

namespace HydroDaemon.Planning.Solvers.Model.Reserves;

/// <summary>Lets the machines sell <see cref="Problem.ShortProducts"/> in each block in which these are open.</summary>
/// <remarks>
/// A block's hours are sold in many auctions, so a machine may hold reserve in some of them and not in others. The
/// model is the convex hull of holding and not holding. With u the share of the hours in which the machine holds any,
/// r[k] its mean MW of product k, and g its mean load:
/// <code>
/// 0 ≤ u ≤ 1,   r[k] ≤ maxShare[k]·u,   Σ (up + down)·r ≤ (ceiling − floor)·u
/// top    = g + Σ up·r   ≤ ceiling
/// bottom = g − Σ down·r ≥ floor·u
/// Σ over the machines of r[k] ≤ the largest offer of product k
/// </code>
/// Reserve from standstill, s[k], counts towards the top but not towards u. With w the share of the hours in which a
/// turbine is ready to start, which is 1 unless it is reversible, and S the most that it can hold from standstill:
/// <code>
/// u ≤ w ≤ 1,   s[k] ≤ maxShare[k]·w,   Σ s + Σ (up + down)·r ≤ S·(w − u) + (ceiling − floor)·u
/// </code>
/// Longer reserve keeps its headroom above the top and below the bottom, so the two stack, and the floor counts once.
/// </remarks>
internal sealed class ShortReserveModel(BlockModel block)
{
    private readonly List<OpenProduct> openProducts = [];
    private readonly List<ReserveShare> shares = [];

    /// <summary>The mean MW of each product on each machine, in the block that was built last.</summary>
    public IReadOnlyList<ReserveShare> Shares => shares;

    private ILinearModel Program => block.Program;

    /// <summary>Finds the products that can be sold in a new block. It must come before the block's machines.</summary>
    public void StartBlock()
    {
        openProducts.Clear();
        shares.Clear();
        foreach (var index in block.Problem.ShortProducts)
        {
            var product = block.Portfolio.Reserves[index];
            var maxMw = block.Block.HeldReserves.ContainsKey(index) ? 0 : ComputeLargestOfferMw(product);
            if (maxMw > 0)
            {
                int? totalRow = product.HasSeveralMachines ? Program.AddBetween(0, [], maxMw) : null;
                openProducts.Add(new OpenProduct(index, product, maxMw, totalRow));
            }
        }
    }

    /// <summary>
    /// Adds a machine's shares of the open products, and returns its range with their top and bottom.
    /// </summary>
    public OperatingRange AddShares(PoolMachine machine, OperatingRange range)
    {
        if (openProducts.Count == 0)
        {
            return range;
        }

        var products = openProducts.FindAll(open =>
            range.WidthMwFor(open.Product) > 0 && CanHold(machine, open.Product)
        );
        if (products.Count == 0)
        {
            return range;
        }

        var standing = products.FindAll(open => open.Product.FromStandstill && !machine.IsPump);
        var spinning = products.FindAll(open => !standing.Contains(open));
        var isReversible = machine.FindOtherHalf(block.Portfolio) is not null;

        // Without a floor or another half to stop, the machine may as well hold reserve in all hours.
        var holdingShare = AddShareOfHours(spinning.Count > 0 && (range.FloorMw > 0 || isReversible));
        var readyShare = AddShareOfHours(standing.Count > 0 && isReversible);
        var spinningReserves = spinning.ConvertAll(open => AddShare(machine, range, open, holdingShare));
        var standingReserves = standing.ConvertAll(open => AddShare(machine, range, open, readyShare));
        List<ReserveColumn> reserves = [.. spinningReserves, .. standingReserves];
        var top = AddShiftedLoad(range, reserves.Select(reserve => (reserve.Column, reserve.PerMw.UpMw)));
        var bottom = AddShiftedLoad(range, reserves.Select(reserve => (reserve.Column, -reserve.PerMw.DownMw)));
        if (holdingShare is { } holds)
        {
            TieToHoldingShare(range, spinningReserves, bottom, holds);
            if (standing.Count > 0)
            {
                var maxStandingMw = Math.Min(range.CeilingMw, standing.Sum(open => open.MaxMw));
                ShareHoursWithStandingReserve(range, reserves, maxStandingMw, holds, readyShare);
            }
        }

        return range with
        {
            TopColumn = top,
            BottomColumn = bottom,
            HoldingShareColumn = readyShare ?? holdingShare,
        };
    }

    private int? AddShareOfHours(bool isNeeded) => isNeeded ? Program.AddNonNegativeColumn(max: 1) : null;

    private bool CanHold(PoolMachine machine, ReserveProduct product)
    {
        var machines = machine.IsPump ? product.Pumps : product.Turbines;
        return machines.Contains(machine.Index) && ReserveSustainModel.CanSustain(block.Portfolio, machine, product);
    }

    /// <summary>The largest allowed offer that fits the product's machines in this block. It may be 0.</summary>
    private double ComputeLargestOfferMw(ReserveProduct product)
    {
        var rangeMw = 0.0;
        foreach (var index in product.Turbines)
        {
            var minMw = product.FromStandstill ? 0 : TurbineModel.MinMw(block, index);
            rangeMw += Math.Max(0, TurbineModel.AvailableMw(block, index) - minMw);
        }

        foreach (var index in product.Pumps)
        {
            var pump = block.Portfolio.Pumps[index];
            rangeMw += block.AvailableMw(pump.Name, pump.MaxMw);
        }

        return OfferRange.LargestSize(product, Headroom.MaxOfferMw(product, rangeMw));
    }

    private ReserveColumn AddShare(PoolMachine machine, OperatingRange range, OpenProduct open, int? holdingShare)
    {
        var maxShareMw = Math.Min(open.MaxMw, Headroom.MaxOfferMw(open.Product, range.WidthMwFor(open.Product)));
        var payPerMw = block.ValueOf(open.Product.Price) * block.Hours;
        var column = Program.AddColumn(0, maxShareMw, profit: payPerMw);
        Program.RecordFlow(column, block.FlowLayout.ShortReserveEntry(open.Index), block.Hours);
        if (holdingShare is { } holds)
        {
            Program.AddAtLeast([(holds, maxShareMw), (column, -1)], 0);
        }

        if (open.TotalRow is { } totalRow)
        {
            Program.AddCoefficient(totalRow, column, 1);
        }

        var share = new ReserveShare(machine, open.Product, column);
        shares.Add(share);
        RevenueModel.RecordReserve(block, share, payPerMw);
        ReserveActivationModel.Add(block, share);
        return share.ToReserveColumn();
    }

    /// <summary>Returns a column for the load plus some terms, which lies from 0 to the ceiling.</summary>
    private int AddShiftedLoad(OperatingRange range, IEnumerable<Term> shifts)
    {
        Term[] terms = [.. shifts.Where(term => term.Value != 0)];
        if (terms.Length == 0)
        {
            return range.Column;
        }

        var shifted = Program.AddNonNegativeColumn(range.CeilingMw);
        Program.AddEquality([.. terms, (range.Column, 1), (shifted, -1)], 0);
        return shifted;
    }

    private void TieToHoldingShare(OperatingRange range, List<ReserveColumn> reserves, int bottom, int holdingShare)
    {
        if (range.FloorMw > 0)
        {
            Program.AddAtLeast([(bottom, 1), (holdingShare, -range.FloorMw)], 0);
        }

        // A single product's largest share already keeps it within the range.
        if (reserves.Count > 1)
        {
            HeadroomRows.AddSharedRangeRow(Program, reserves, range, holdingShare);
        }
    }

    /// <summary>Leaves reserve from standstill only the room that spinning reserve does not take in its hours.</summary>
    /// <param name="readyShare">The column w, or null if the turbine is ready in all hours.</param>
    private void ShareHoursWithStandingReserve(
        OperatingRange range,
        List<ReserveColumn> reserves,
        double maxStandingMw,
        int holdingShare,
        int? readyShare
    )
    {
        var ready = readyShare ?? Program.AddFixedColumn(1);
        Program.AddAtLeast([(ready, 1), (holdingShare, -1)], 0);

        var rangeTaken = reserves.Select(reserve => (reserve.Column, -reserve.PerMw.TotalMw));
        Program.AddAtLeast([.. rangeTaken, (ready, maxStandingMw), (holdingShare, range.WidthMw - maxStandingMw)], 0);
    }

    /// <summary>Describes a product that can be sold in the block.</summary>
    /// <param name="Index">The index of the product in the portfolio.</param>
    /// <param name="TotalRow">The row that adds up its shares, if it has several machines.</param>
    private readonly record struct OpenProduct(int Index, ReserveProduct Product, double MaxMw, int? TotalRow);
}
