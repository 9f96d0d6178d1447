using HydroDaemon.Planning.Cases.Reserves;
using HydroDaemon.Planning.Solvers.Limits;
using HydroDaemon.Planning.Solvers.Linear;
using HydroDaemon.Planning.Solvers.Model.Assets;

namespace HydroDaemon.Planning.Solvers.Model.Reserves;

/// <summary>Adds the delivery of offers to each block of one node: their pay and their headroom.</summary>
/// <param name="offers">The offers that cover the node's stage.</param>
/// <param name="softOffers">Whether a turbine may run below what its open offers need, at a penalty.</param>
internal sealed class ReserveModel(BlockModel block, SparseProgram program, List<OfferColumns> offers, bool softOffers)
{
    private readonly IReadOnlyList<ReserveProduct> products = block.Portfolio.Reserves;
    private readonly ReservePool? pool = block.Problem.HasPooledReserve ? new ReservePool(block, program) : null;

    /// <summary>Adds the offers to the block just built.</summary>
    /// <param name="levels">The lakes in the block's balance period.</param>
    public void AddToBlock(IReadOnlyList<LevelModel> levels)
    {
        // Where a product's gate has closed, what is held takes the place of the offer.
        var openOffers = offers.FindAll(offer => !block.Block.HeldReserves.ContainsKey(offer.Product));
        foreach (var offer in openOffers)
        {
            program.AddProfit(offer.MwColumn, block.ValueOf(products[offer.Product].Price) * block.Hours);
        }

        if (pool is not null)
        {
            pool.AddToBlock(openOffers, levels);
            return;
        }

        // Without a pool, each product has exactly one turbine.
        foreach (var offersOnTurbine in openOffers.GroupBy(offer => products[offer.Product].Turbines[0]))
        {
            KeepHeadroom(offersOnTurbine.Key, [.. offersOnTurbine]);
            StopPumps(offersOnTurbine.Key, offersOnTurbine);
        }
    }

    /// <summary>Keeps a reversible turbine from pumping for each of its offers k: load ≤ ceiling·(1 − on[k]).</summary>
    private void StopPumps(int turbine, IEnumerable<OfferColumns> offersOnTurbine)
    {
        foreach (var pump in block.Portfolio.PumpsThatReverse(turbine))
        {
            var range = block.Pumps[pump];
            foreach (var offer in offersOnTurbine)
            {
                program.AddAtMost([(range.Column, 1), (offer.OnColumn!.Value, range.CeilingMw)], range.CeilingMw);
            }
        }
    }

    /// <summary>Keeps room on one turbine for all of its offers.</summary>
    /// <remarks>
    /// <code>
    /// g + Σ up·r ≤ ceiling
    /// g + shortfall − Σ down·r ≥ floor·on[k]   for each spinning offer k, since any one makes the turbine run
    /// </code>
    /// </remarks>
    private void KeepHeadroom(int turbine, List<OfferColumns> offersOnTurbine)
    {
        var range = block.Turbines[turbine];
        var reserves = offersOnTurbine.ConvertAll(offer => new ReserveColumn(
            offer.MwColumn,
            Headroom.PerMwOf(products[offer.Product])
        ));
        HeadroomRows.AddCeilingRow(program, reserves, range);

        var spinningOffers = offersOnTurbine.FindAll(offer => !products[offer.Product].FromStandstill);
        if (spinningOffers.Count == 0)
        {
            return;
        }

        List<Term> load = [(range.BottomColumn, 1)];
        if (softOffers)
        {
            var shortfall = block.AddPowerViolationColumn(LimitKind.Reserve, turbine);
            load.Add((shortfall, 1));
        }

        foreach (var offer in spinningOffers)
        {
            // An offer has no binary only if the turbine has no floor and is not reversible.
            var loadAboveFloor = offer.OnColumn is { } on ? load.Append((on, -range.FloorMw)) : load;
            HeadroomRows.AddFloorRow(program, reserves, loadAboveFloor);
        }
    }
}
