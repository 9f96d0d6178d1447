namespace HydroDaemon.Planning.Valuation.Dispatch;

/// <summary>The prices, costs and limits of one hour, from which the profit of any action in it follows.</summary>
/// <remarks>
/// After Keles, equation 6.2 and section 6.3.1. For an action with the turbine's output T and the pump's load P, the
/// renewable plant's output w is chosen to maximise
/// <code>
/// profit = Price·x + GridFee·min(0, x) + (Support − RenewableCost)·w + FlexibilityPremium·min(w, P) − cost(T, P)
/// with the export x = w + T − P,  −MaxBuyMw ≤ x ≤ MaxSellMw  and  0 ≤ w ≤ RenewableMw
/// </code>
/// Prices and costs are per MWh unless their names say otherwise. Over one hour, MW and MWh are the same number.
/// </remarks>
internal readonly struct HourTerms
{
    // An action that just reaches a limit of the grid connection must not be refused for a rounding error.
    private const double ToleranceMw = 1e-9;

    /// <summary>The spot price.</summary>
    public double Price { get; init; }

    /// <summary>The fee on power that is bought from the market.</summary>
    public double GridFee { get; init; }

    public double MaxSellMw { get; init; }

    public double MaxBuyMw { get; init; }

    /// <summary>The turbine's variable cost, with fuel and CO₂.</summary>
    public double TurbineCost { get; init; }

    public double TurbineNoLoadCostPerHour { get; init; }

    /// <summary>The pump's variable cost, with its own grid fee but without the power.</summary>
    public double PumpCost { get; init; }

    public double PumpNoLoadCostPerHour { get; init; }

    /// <summary>The output that the weather allows the renewable plant. It may be curtailed.</summary>
    public double RenewableMw { get; init; }

    public double RenewableCost { get; init; }

    /// <summary>What the renewable plant's power earns beyond the spot price.</summary>
    public double Support { get; init; }

    /// <summary>What its power earns beyond that if it is stored. It is zero in the peak.</summary>
    public double FlexibilityPremium { get; init; }

    /// <summary>The price of the first reserve product, per MW and hour.</summary>
    public double FirstReservePrice { get; init; }

    /// <summary>The price of the second reserve product, per MW and hour. There are at most two.</summary>
    public double SecondReservePrice { get; init; }

    /// <summary>Returns the profit of an action, or minus infinity if the grid connection does not allow it.</summary>
    /// <param name="renewableMw">The best output of the renewable plant with that action.</param>
    public double ProfitOf(in DispatchAction action, out double renewableMw)
    {
        renewableMw = 0;
        var storageLoadMw = action.PumpMw - action.TurbineMw;
        var minRenewableMw = double.MaxNative(0, storageLoadMw - MaxBuyMw);
        var maxRenewableMw = double.MinNative(RenewableMw, storageLoadMw + MaxSellMw);
        var isFeasible = minRenewableMw <= maxRenewableMw + ToleranceMw;
        if (!isFeasible)
        {
            return double.NegativeInfinity;
        }

        if (RenewableMw == 0)
        {
            return TradeRevenue(-storageLoadMw) - RunningCost(action);
        }

        // The profit is piecewise linear in w, so it is highest at an end of the range or at a kink. The kinks are
        // where the plant neither buys nor sells, and where the renewable plant just feeds the pump.
        ReadOnlySpan<double> candidates = [maxRenewableMw, minRenewableMw, storageLoadMw, action.PumpMw];
        var bestProfit = double.NegativeInfinity;
        foreach (var candidate in candidates)
        {
            var mw = double.MaxNative(minRenewableMw, double.MinNative(maxRenewableMw, candidate));
            var profit = TradeRevenue(mw - storageLoadMw) + SupportRevenue(action, mw) - (RenewableCost * mw);
            if (profit > bestProfit)
            {
                bestProfit = profit;
                renewableMw = mw;
            }
        }

        return bestProfit - RunningCost(action);
    }

    /// <summary>Returns what holding some reserve earns in this hour.</summary>
    public double ReserveRevenue(ReserveOption reserve) =>
        reserve.Mw.Length switch
        {
            0 => 0,
            1 => reserve.Mw[0] * FirstReservePrice,
            _ => (reserve.Mw[0] * FirstReservePrice) + (reserve.Mw[1] * SecondReservePrice),
        };

    /// <summary>Adds the money and the energy of this hour to the totals. Switching costs are not included.</summary>
    public void AddCashFlows(CashFlows totals, in DispatchAction action, ReserveOption reserve)
    {
        var profit = ProfitOf(action, out var renewableMw);
        var spotRevenue = Price * Math.Max(0, renewableMw + action.TurbineMw - action.PumpMw);
        var supportRevenue = SupportRevenue(action, renewableMw);

        totals.Spot += spotRevenue;
        totals.Reserve += ReserveRevenue(reserve);
        totals.Support += supportRevenue;
        totals.Expenses += spotRevenue + supportRevenue - profit;
        totals.TurbineMwh += action.TurbineMw;
        totals.PumpMwh += action.PumpMw;
        totals.RenewableMwh += renewableMw;
    }

    /// <summary>Returns the revenue of an export. A purchase is a negative export, and pays the grid fee.</summary>
    private double TradeRevenue(double exportMw) => (Price * exportMw) + (GridFee * double.MinNative(0, exportMw));

    private double RunningCost(in DispatchAction action)
    {
        var turbineCost = action.IsGenerating ? (TurbineCost * action.TurbineMw) + TurbineNoLoadCostPerHour : 0;
        var pumpCost = action.IsPumping ? (PumpCost * action.PumpMw) + PumpNoLoadCostPerHour : 0;
        return turbineCost + pumpCost;
    }

    private double SupportRevenue(in DispatchAction action, double renewableMw)
    {
        // Power that is stored while the turbine runs is not shifted in time, and earns no premium (Keles 6.35).
        var premium = action.IsGenerating ? 0 : FlexibilityPremium * double.MinNative(renewableMw, action.PumpMw);
        return (Support * renewableMw) + premium;
    }
}
