using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers.Limits;
using HydroDaemon.Planning.Solvers.Linear;
using HydroDaemon.Planning.Solvers.Model.Assets;

namespace HydroDaemon.Planning.Solvers.Model.Reserves;

/// <summary>Delivers reserve that several machines may hold, in the blocks of one node.</summary>
/// <remarks>
/// The products are shared out once the node is known. One <see cref="ReserveAllocation"/> stands for as many
/// consecutive blocks as have the same day, awards and outages. In each block, the machines keep headroom for their
/// shares, and the called part of each share moves water.
/// </remarks>
internal sealed class ReservePool(BlockModel block, SparseProgram program)
{
    private readonly Portfolio portfolio = block.Portfolio;

    private AllocationInForce? current;

    /// <summary>The lakes of the last balance period that was made to sustain the allocation in force.</summary>
    private IReadOnlyList<LevelModel>? sustainedLevels;

    /// <summary>Keeps room in the block just built for the open offers, and for the reserve that is held.</summary>
    /// <param name="levels">The lakes in the block's balance period: the same list for all of its blocks.</param>
    public void AddToBlock(IReadOnlyList<OfferColumns> openOffers, IReadOnlyList<LevelModel> levels)
    {
        AddPayForHeldReserve();
        if (current is null || !HaveSameConditions(current.FirstBlock, block.Block))
        {
            current = new AllocationInForce(Allocate(openOffers), block.Block);
            sustainedLevels = null;
        }

        var allocation = current.Allocation;
        foreach (var machineShares in allocation.SharesByMachine)
        {
            KeepHeadroom(allocation, machineShares.Key, machineShares);
            StopOtherHalf(allocation, machineShares.Key);
        }

        foreach (var share in allocation.Shares)
        {
            ReserveActivationModel.Add(block, share);
        }

        foreach (var shortfall in allocation.Shortfalls)
        {
            ChargeShortfall(shortfall);
        }

        // The lakes must back each allocation once in each balance period, and short products in each block.
        var shortShares = block.ShortReserve.Shares.Where(share => share.Product.SustainHours > 0).ToList();
        if (shortShares.Count > 0 || !ReferenceEquals(levels, sustainedLevels))
        {
            sustainedLevels = levels;
            foreach (var level in levels)
            {
                new ReserveSustainModel(block, level).Add(allocation.Shares.Concat(shortShares));
            }
        }
    }

    private static bool HaveSameConditions(Block first, Block second) =>
        first.Date == second.Date
        && HaveSameEntries(first.HeldReserves, second.HeldReserves)
        && HaveSameEntries(first.AvailableMw, second.AvailableMw);

    private static bool HaveSameEntries<TKey, TValue>(
        IReadOnlyDictionary<TKey, TValue> first,
        IReadOnlyDictionary<TKey, TValue> second
    ) => ReferenceEquals(first, second) || first.SequenceEqual(second);

    /// <summary>Lists the reserve above 0 MW that is held in this block, in the order of the products.</summary>
    private IEnumerable<KeyValuePair<int, HeldReserve>> ListHeldReserves() =>
        block.Block.HeldReserves.Where(held => held.Value.Mw > 0).OrderBy(held => held.Key);

    private void AddPayForHeldReserve()
    {
        foreach (var (product, held) in ListHeldReserves())
        {
            var price = held.Price ?? block.ValueOf(portfolio.Reserves[product].Price);
            program.AddFixedColumn(1, profit: held.Mw * price * block.Hours);
        }
    }

    /// <summary>Shares out the open offers, and the held reserve as if it were offers of a fixed size.</summary>
    private ReserveAllocation Allocate(IReadOnlyList<OfferColumns> openOffers)
    {
        List<OfferColumns> offers = [.. openOffers];
        foreach (var (product, held) in ListHeldReserves())
        {
            var mw = program.AddFixedColumn(held.Mw);
            var on = program.AddFixedColumn(1);
            offers.Add(new OfferColumns(product, mw, on, held.Mw));
        }

        return ReserveAllocation.Add(block, program, offers);
    }

    /// <summary>Keeps room on one machine for its shares. A row that nothing needs is left out.</summary>
    /// <remarks>
    /// <code>
    /// g + Σ up·share ≤ ceiling
    /// g + shortfall − Σ down·share ≥ floor·holds,   shortfall ≤ floor
    /// </code>
    /// Only the minimum load can give way here, where limits are soft. For the rest, the share itself can shrink.
    /// </remarks>
    private void KeepHeadroom(ReserveAllocation allocation, PoolMachine machine, IEnumerable<ReserveShare> shares)
    {
        var range = machine.RangeIn(block);
        var reserves = shares.Select(share => share.ToReserveColumn()).ToList();
        var needRoomAbove = reserves.FindAll(reserve => reserve.PerMw.UpMw > 0);
        var needRoomBelow = reserves.FindAll(reserve => reserve.PerMw.DownMw > 0);
        if (needRoomAbove.Count > 0)
        {
            HeadroomRows.AddCeilingRow(program, needRoomAbove, range);
        }

        if (range.FloorMw > 0 && allocation.HoldsColumns.TryGetValue(machine, out var holds))
        {
            // Only turbines have a floor, and only for shares that are not from standstill.
            var row = HeadroomRows.AddFloorRow(
                program,
                needRoomBelow,
                [(holds, -range.FloorMw), (range.BottomColumn, 1)]
            );
            block.AllowPowerShortfall(row, LimitKind.Reserve, machine.Index, maxMw: range.FloorMw);
        }
        else if (needRoomBelow.Count > 0)
        {
            HeadroomRows.AddFloorRow(program, needRoomBelow, [(range.BottomColumn, 1)]);
        }
    }

    /// <summary>Makes one half of a reversible machine stand still while the other half has a share.</summary>
    /// <remarks>
    /// <code>
    /// load of the other half ≤ its ceiling·(1 − holds),   holds[pump] + holds[turbine] ≤ 1
    /// </code>
    /// </remarks>
    private void StopOtherHalf(ReserveAllocation allocation, PoolMachine machine)
    {
        if (machine.FindOtherHalf(portfolio) is not { } otherHalf)
        {
            return;
        }

        var otherRange = otherHalf.RangeIn(block);
        foreach (var holds in allocation.ListBinariesOf(machine))
        {
            program.AddAtMost([(otherRange.TopColumn, 1), (holds, otherRange.CeilingMw)], otherRange.CeilingMw);
        }

        // The second row is the same for both halves, so only the pump adds it.
        if (machine.IsPump)
        {
            foreach (var turbineHolds in allocation.ListBinariesOf(otherHalf))
            {
                program.AddBetween(0, [(allocation.HoldsColumns[machine], 1), (turbineHolds, 1)], 1);
            }
        }
    }

    /// <summary>Charges the penalty for the MW that no machine holds, over the hours of this block.</summary>
    private void ChargeShortfall(DeliveryShortfall shortfall)
    {
        var entry = block.FlowLayout.ViolationEntry(LimitKind.Delivery, shortfall.Product);
        program.AddProfit(shortfall.Column, -block.Hours * block.PenaltyOf(entry));
        program.RecordFlow(shortfall.Column, entry, block.Hours);
    }

    /// <summary>Pairs an allocation with the block for which it was made.</summary>
    private sealed record AllocationInForce(ReserveAllocation Allocation, Block FirstBlock);
}
