using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Cases.Reserves;

namespace HydroDaemon.Planning.Valuation.Dispatch;

/// <summary>Lists the combinations of reserve that a storage plant can hold.</summary>
/// <remarks>
/// Reserve needs headroom on the machines (Keles, equation 6.5), and enough stored energy or room in the storage to
/// sustain a call (6.4). The pay is in proportion to the offer, so each product is offered in full or not at all.
/// </remarks>
/// <param name="actions">All that the plant's machines can do in an hour.</param>
internal sealed class ReserveOptionBuilder(Portfolio portfolio, LevelGrid grid, DispatchAction[] actions)
{
    // Keep rounding errors from costing an offer a whole step, or from ruling out an action that just fits.
    private const double StepTolerance = 1e-9;
    private const double HeadroomToleranceMw = 1e-6;

    // A plant that has reserve products has exactly one of each.
    private Turbine Turbine => portfolio.Turbines[0];

    private Pump Pump => portfolio.Pumps[0];

    /// <summary>Returns all feasible options. The first holds no reserve.</summary>
    public ReserveOption[] Build()
    {
        double[] noProducts = [];
        List<double[]> combinations = [noProducts];
        foreach (var product in portfolio.Reserves)
        {
            var sizes = ListOfferSizes(product);
            combinations = [.. combinations.SelectMany(mw => sizes.Select(size => mw.Append(size).ToArray()))];
        }

        return [.. combinations.Select(CreateOption).Where(option => option.IsFeasible)];
    }

    /// <summary>Returns 0 MW, and the largest offer that the machines and the product allow, if there is one.</summary>
    private double[] ListOfferSizes(ReserveProduct product)
    {
        var maxHeadroomMw = actions.Max(action => HeadroomMw(product, action));
        var maxMw = Math.Min(maxHeadroomMw, product.MaxMw ?? double.PositiveInfinity);
        if (product.StepMw is { } stepMw)
        {
            var wholeSteps = Math.Floor(((maxMw - product.MinMw) / stepMw) + StepTolerance);
            maxMw = product.MinMw + (wholeSteps * stepMw);
        }

        return maxMw > 0 && maxMw >= product.MinMw ? [0, maxMw] : [0];
    }

    private ReserveOption CreateOption(double[] mwByProduct)
    {
        double energyNeededMwh = 0;
        double roomNeededMwh = 0;
        foreach (var (product, mw) in portfolio.Reserves.Zip(mwByProduct))
        {
            if (product.Turbines.Count > 0)
            {
                energyNeededMwh += product.UpFactor * product.SustainHours * mw;
            }

            if (product.Pumps.Count > 0)
            {
                roomNeededMwh += product.DownFactor * grid.StoredPerPumpMwh * product.SustainHours * mw;
            }
        }

        var allowed = Enumerable.Range(0, actions.Length).Where(index => LeavesHeadroom(actions[index], mwByProduct));
        var minLevel = grid.CountLevelsToHold(energyNeededMwh);
        var maxLevel = grid.LevelCount - 1 - grid.CountLevelsToHold(roomNeededMwh);
        return new ReserveOption(mwByProduct, [.. allowed], minLevel, maxLevel);
    }

    private bool LeavesHeadroom(DispatchAction action, double[] mwByProduct) =>
        portfolio
            .Reserves.Index()
            .All(product => HeadroomMw(product.Item, action) >= mwByProduct[product.Index] - HeadroomToleranceMw);

    /// <summary>Returns the MW of a product that the machines can hold during an action.</summary>
    private double HeadroomMw(ReserveProduct product, DispatchAction action)
    {
        double upMw = 0;
        double downMw = 0;
        if (CanTurbineHold(product, action))
        {
            upMw += Turbine.MaxMw.MaxValue!.Value - action.TurbineMw;
            downMw += action.TurbineMw - Turbine.MinMw;
        }

        // A pump gives upward reserve by consuming less, and downward reserve by consuming more.
        if (CanPumpHold(product, action))
        {
            upMw += action.PumpMw;
            downMw += Pump.MaxMw.MaxValue!.Value - action.PumpMw;
        }

        return product.Direction switch
        {
            ReserveDirection.Up => upMw,
            ReserveDirection.Down => downMw,
            _ => Math.Min(upMw, downMw),
        };
    }

    private bool CanTurbineHold(ReserveProduct product, DispatchAction action)
    {
        var isBusyPumping = Pump.ReversibleTurbine is not null && action.IsPumping;
        return product.Turbines.Count > 0 && action.TurbineMw >= Turbine.MinMw && !isBusyPumping;
    }

    private bool CanPumpHold(ReserveProduct product, DispatchAction action)
    {
        if (product.Pumps.Count == 0)
        {
            return false;
        }

        if (Pump.ReversibleTurbine is null || action.IsPumping)
        {
            return true;
        }

        // A reversible unit at rest stands by in one mode only: as a turbine, if that serves upward reserve.
        var standsByAsTurbine = product.UpFactor > 0 && CanTurbineHold(product, action);
        return !action.IsGenerating && !standsByAsTurbine;
    }
}
