namespace HydroDaemon.Planning.Solvers.Lagrange;

/// <summary>A step of a supply curve, which offers so many MW at one cost.</summary>
/// <param name="Cost">The cost per MWh.</param>
/// <param name="Unit">The index of the committed unit that must be on for it, or <see cref="NoUnit"/>.</param>
/// <param name="IsSpinning">Whether the part that is not used counts as spinning reserve.</param>
internal readonly record struct SupplySegment(double Cost, double Mw, int Unit, bool IsSpinning)
{
    /// <summary>Marks a segment that is always available.</summary>
    public const int NoUnit = -1;

    public bool BelongsToUnit => Unit >= 0;

    /// <param name="isOn">By unit, whether it is on.</param>
    public bool IsAvailable(ReadOnlySpan<bool> isOn) => !BelongsToUnit || isOn[Unit];
}

/// <summary>The output that a generator gives just by being on, and the cost of an hour at that output.</summary>
internal readonly record struct MinimumGeneration(double Mw, double CostPerHour);

/// <summary>
/// The merit order of everything that can meet the demand in one block of one node, except the storages.
/// <see cref="SupplyCurveBuilder"/> makes it.
/// </summary>
/// <remarks>
/// Sales fit into a merit order as follows. All that could be sold is added to the demand, and its revenue is taken
/// off the fixed cost. Not selling is then one more source of supply, which costs the market price.
/// </remarks>
internal sealed class SupplyCurve
{
    /// <summary>The supply above the generators' minimum loads, with the cheapest first.</summary>
    public required SupplySegment[] Segments { get; init; }

    /// <summary>By committed unit, what it gives and costs at its minimum load.</summary>
    public required MinimumGeneration[] MinimumGenerations { get; init; }

    /// <summary>The demand plus all possible sales, less the minimum loads of generators that are always on.</summary>
    public required double DemandMw { get; init; }

    /// <summary>The spinning reserve that is required.</summary>
    public required double ReserveMw { get; init; }

    /// <summary>The cost of those minimum loads, less the revenue of all possible sales.</summary>
    public required double FixedCostPerHour { get; init; }

    /// <summary>Returns the cost of an hour of the cheapest dispatch, given which units are on.</summary>
    /// <param name="isOn">By unit, whether it is on.</param>
    /// <param name="storageMw">The storages' net output.</param>
    /// <param name="penalty">The cost per MWh of power that is missing or too much, and of missing reserve.</param>
    public double DispatchCost(ReadOnlySpan<bool> isOn, double storageMw, double penalty)
    {
        var unmetMw = DemandMw - storageMw;
        var cost = FixedCostPerHour;
        for (var unit = 0; unit < isOn.Length; unit++)
        {
            if (isOn[unit])
            {
                unmetMw -= MinimumGenerations[unit].Mw;
                cost += MinimumGenerations[unit].CostPerHour;
            }
        }

        // Reserve comes first: spinning segments may only generate with what is left beyond it.
        var spareSpinningMw = SpinningMwBeyondReserve(isOn);
        var surplusMw = Math.Max(0, -unmetMw);
        var missingReserveMw = Math.Max(0, -spareSpinningMw);
        cost += penalty * (surplusMw + missingReserveMw);
        spareSpinningMw = Math.Max(0, spareSpinningMw);

        for (var i = 0; i < Segments.Length && unmetMw > 0; i++)
        {
            ref readonly var segment = ref Segments[i];
            if (!segment.IsAvailable(isOn))
            {
                continue;
            }

            var usableMw = segment.IsSpinning ? Math.Min(spareSpinningMw, segment.Mw) : segment.Mw;
            var usedMw = Math.Min(unmetMw, usableMw);
            unmetMw -= usedMw;
            cost += usedMw * segment.Cost;
            if (segment.IsSpinning)
            {
                spareSpinningMw -= usedMw;
            }
        }

        return cost + (penalty * Math.Max(0, unmetMw));
    }

    /// <summary>
    /// Returns the cost per MWh at which the demand is met if each unit offers all of its capacity at its mean cost at
    /// full load. Starts, reserve and storages are ignored, so this is only a first guess at the price of power.
    /// </summary>
    public double EstimateMarginalPrice()
    {
        var units = Enumerable.Range(0, MinimumGenerations.Length).Select(FullLoadSegmentOf);
        var otherSupply = Segments.Where(segment => !segment.BelongsToUnit);

        double price = 0;
        var unmetMw = DemandMw;
        foreach (var segment in units.Concat(otherSupply).OrderBy(segment => segment.Cost))
        {
            price = segment.Cost;
            unmetMw -= segment.Mw;
            if (unmetMw <= 0)
            {
                break;
            }
        }

        return price;
    }

    /// <summary>Returns the available spinning capacity less the required reserve, which may be negative.</summary>
    private double SpinningMwBeyondReserve(ReadOnlySpan<bool> isOn)
    {
        var mw = -ReserveMw;
        foreach (ref readonly var segment in Segments.AsSpan())
        {
            if (segment.IsSpinning && segment.IsAvailable(isOn))
            {
                mw += segment.Mw;
            }
        }

        return mw;
    }

    /// <summary>Returns a unit's whole capacity as one segment, at its mean cost at full load.</summary>
    private SupplySegment FullLoadSegmentOf(int unit)
    {
        var minimum = MinimumGenerations[unit];
        var segments = Array.FindAll(Segments, segment => segment.Unit == unit);
        var fullLoadMw = minimum.Mw + segments.Sum(segment => segment.Mw);
        var costPerHour = minimum.CostPerHour + segments.Sum(segment => segment.Cost * segment.Mw);
        var costPerMwh = fullLoadMw > 0 ? costPerHour / fullLoadMw : 0;
        return new SupplySegment(costPerMwh, fullLoadMw, unit, IsSpinning: true);
    }
}
